{% macro sluice_bigquery_signature(kind, relation) -%}
  CREATE OR REPLACE {{ kind }} {{ relation.render() }} ({{ formatted_scalar_function_args_sql() }})
  RETURNS {{ model.returns.data_type }}
{%- endmacro %}

{% macro bigquery__scalar_function_create_replace_signature_sql(target_relation) -%}
  {{ sluice_bigquery_signature('FUNCTION', target_relation) }}
  {{ scalar_function_volatility_sql() }}
  AS
{%- endmacro %}

{% macro bigquery__scalar_function_body_sql() -%}
  (
    {{ model.compiled_code }}
  )
{%- endmacro %}

{# BigQuery works out for itself whether SQL is deterministic. #}
{% macro bigquery__scalar_function_volatility_sql() %}
  {% do unsupported_volatility_warning(model.config.volatility) if model.config.get('volatility') %}
  {{ return('') }}
{% endmacro %}

{% macro bigquery__aggregate_function_sql(target_relation) -%}
  {{ sluice_bigquery_signature('AGGREGATE FUNCTION', target_relation) }}
  AS {{ scalar_function_body_sql() }}
{%- endmacro %}

{% macro bigquery__get_function_python_options() -%}
  OPTIONS(
    runtime_version = "python-{{ adapter.escape_sql_string(model.config.runtime_version) }}",
    entry_point = "{{ adapter.escape_sql_string(model.config.entry_point) }}"
    {{- ', packages = ' ~ sluice_as_list(model.config.packages) if model.config.get('packages') }}
  )
{%- endmacro %}

{# Code that holds a raw string's quotes has to be escaped instead. #}
{% macro sluice_bigquery_code_literal() %}
  {% set code = model.compiled_code %}
  {% set indent = '    ' if model.language == 'javascript' else '' %}
  {{ return(sluice_literal(code) if "'''" in code else "r'''\n" ~ code ~ "\n" ~ indent ~ "'''") }}
{% endmacro %}

{% macro bigquery__scalar_function_python(target_relation) -%}
  {{ sluice_bigquery_signature('FUNCTION', target_relation) }}
  LANGUAGE python
  {{ get_function_python_options() }}
  AS {{ sluice_bigquery_code_literal() }}
{%- endmacro %}

{% macro bigquery__scalar_function_volatility_javascript() %}
  {% set keywords = {'deterministic': 'DETERMINISTIC', 'non-deterministic': 'NOT DETERMINISTIC'} %}
  {{ return(keywords.get(model.config.get('volatility')) or scalar_function_volatility_sql()) }}
{% endmacro %}

{% macro bigquery__scalar_function_javascript(target_relation) -%}
  {{ sluice_bigquery_signature('FUNCTION', target_relation) }}
  {{ scalar_function_volatility_javascript() }}
  LANGUAGE js
  AS {{ sluice_bigquery_code_literal() }}
{%- endmacro %}

{% macro bigquery__aggregate_function_javascript(target_relation) -%}
  {{ sluice_bigquery_signature('AGGREGATE FUNCTION', target_relation) }}
  {{ scalar_function_volatility_sql() }}
  LANGUAGE js
  AS {{ sluice_bigquery_code_literal() }}
{%- endmacro %}
