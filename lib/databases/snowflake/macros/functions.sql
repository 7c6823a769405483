{# JavaScript tells cases apart, and Snowflake would make an unquoted parameter upper case. #}
{% macro snowflake__formatted_scalar_function_args_sql() -%}
  {%- set quotes = model.language == 'javascript' and (model.config.get('snowflake') or {}).get('quote_args', true) -%}
  {%- for argument in model.arguments -%}
    {{ adapter.quote(argument.name) if quotes else argument.name }} {{ argument.data_type }}
    {%- if argument.get('default_value') is not none %} DEFAULT {{ argument.default_value }}{% endif %}{{ ', ' if not loop.last }}
  {%- endfor -%}
{%- endmacro %}

{% macro snowflake__scalar_function_volatility_sql() %}
  {% if model.config.get('volatility') == 'stable' %}
    {% do unsupported_volatility_warning('stable') %}
    {{ return('') }}
  {% endif %}
  {{ return(default__scalar_function_volatility_sql()) }}
{% endmacro %}

{% macro sluice_snowflake_function_signature(kind, relation) -%}
  CREATE OR REPLACE {{ kind }} {{ relation.render() }} ({{ formatted_scalar_function_args_sql() }})
  RETURNS {{ model.returns.data_type }}
  LANGUAGE {{ model.language | upper }}
  {{ scalar_function_volatility_sql() }}
  {%- if model.language == 'python' %}
  {{ get_function_python_options() | trim }}
    {%- for package in model.config.get('packages') or [] %}
  {{ 'PACKAGES = (' if loop.first }}{{ sluice_literal(package) }}{{ ')' if loop.last else ',' }}
    {%- endfor %}
  {%- endif %}
  AS
{%- endmacro %}

{% macro snowflake__scalar_function_create_replace_signature_sql(target_relation) %}
  {{ return(sluice_snowflake_function_signature('FUNCTION', target_relation)) }}
{% endmacro %}

{# Snowflake stores the body's white space, so a function ends as dbt ends it. #}
{% macro snowflake__scalar_function_body_sql() %}
  {% set code = model.compiled_code %}
  {{ return(sluice_literal(code) if '$$' in code else '$$\n' ~ code ~ '\n    $$') }}
{% endmacro %}

{% macro snowflake__scalar_function_python(target_relation) %}
  {{ sluice_snowflake_function_signature('FUNCTION', target_relation) }} {{ scalar_function_body_sql() }}
{% endmacro %}

{% macro snowflake__scalar_function_javascript(target_relation) %}
  {{ return(snowflake__scalar_function_python(target_relation)) }}
{% endmacro %}

{% macro snowflake__aggregate_function_python(target_relation) %}
  {{ sluice_snowflake_function_signature('AGGREGATE FUNCTION', target_relation) }} {{ scalar_function_body_sql() }}
{% endmacro %}
