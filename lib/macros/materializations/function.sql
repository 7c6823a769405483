{% materialization function, default, supported_languages=['sql', 'python', 'javascript'] %}
  {% set relation = this.incorporate(type='function') %}
  {% set existing = load_cached_relation(this) %}
  {% do sluice_run_pre_hooks() %}
  {% set build = adapter.dispatch(config.get('type', 'scalar') ~ '_function_' ~ model.language, 'dbt') %}
  {% do function_execute_build_sql(build(relation), existing, relation) %}
  {% do run_hooks(post_hooks, inside_transaction=true) %}
  {% do sluice_commit() %}
  {{ return({'relations': [relation]}) }}
{% endmaterialization %}

{% macro function_execute_build_sql(build_sql, existing_relation, target_relation) %}
  {{ return(adapter.dispatch('function_execute_build_sql', 'dbt')(build_sql, existing_relation, target_relation)) }}
{% endmacro %}

{% macro default__function_execute_build_sql(build_sql, existing_relation, target_relation) %}
  {% do sluice_send('main', build_sql) %}
  {% do sluice_apply_grants_and_docs(target_relation, existing_relation, replaced=true) %}
  {% do adapter.commit() %}
{% endmacro %}

{% macro scalar_function_sql(target_relation) %}
  {{ return(adapter.dispatch('scalar_function_sql', 'dbt')(target_relation)) }}
{% endmacro %}

{% macro default__scalar_function_sql(target_relation) %}
  {% set parts = [scalar_function_create_replace_signature_sql(target_relation), scalar_function_body_sql()] %}
  {{ return(parts | join('\n') ~ ';') }}
{% endmacro %}

{# All of a `create function` statement that comes before the body. Empty clauses are left out. #}
{% macro sluice_function_head(kind, relation, arguments, clauses) %}
  {% set opening = 'CREATE OR REPLACE ' ~ kind ~ ' ' ~ relation.render() ~ ' (' ~ arguments ~ ')' %}
  {{ return(([opening, 'RETURNS ' ~ model.returns.data_type] + clauses + ['AS']) | map('trim') | select | join('\n')) }}
{% endmacro %}

{% macro scalar_function_create_replace_signature_sql(target_relation) %}
  {{ return(adapter.dispatch('scalar_function_create_replace_signature_sql', 'dbt')(target_relation)) }}
{% endmacro %}

{% macro default__scalar_function_create_replace_signature_sql(target_relation) %}
  {{ return(sluice_function_head('FUNCTION', target_relation, formatted_scalar_function_args_sql(), [scalar_function_volatility_sql()])) }}
{% endmacro %}

{% macro formatted_scalar_function_args_sql() %}
  {{ return(adapter.dispatch('formatted_scalar_function_args_sql', 'dbt')()) }}
{% endmacro %}

{% macro default__formatted_scalar_function_args_sql() -%}
  {%- for argument in model.arguments -%}
    {{ argument.name }} {{ argument.data_type }}{{ ', ' if not loop.last }}
  {%- endfor -%}
{%- endmacro %}

{% macro scalar_function_body_sql() %}
  {{ return(adapter.dispatch('scalar_function_body_sql', 'dbt')()) }}
{% endmacro %}

{% macro default__scalar_function_body_sql() -%}
  {{ sluice_dollar_quote('\n' ~ model.compiled_code ~ '\n') }} LANGUAGE SQL
{%- endmacro %}

{% macro scalar_function_volatility_sql() %}
  {{ return(adapter.dispatch('scalar_function_volatility_sql', 'dbt')()) }}
{% endmacro %}

{% macro default__scalar_function_volatility_sql() %}
  {% set keywords = {'deterministic': 'IMMUTABLE', 'stable': 'STABLE', 'non-deterministic': 'VOLATILE'} %}
  {% set volatility = model.config.get('volatility') %}
  {% if volatility and volatility not in keywords %}
    {% do unsupported_volatility_warning(volatility) %}
  {% endif %}
  {{ return(keywords.get(volatility, '')) }}
{% endmacro %}

{% macro unsupported_volatility_warning(volatility) %}
  {{ return(adapter.dispatch('unsupported_volatility_warning', 'dbt')(volatility)) }}
{% endmacro %}

{% macro default__unsupported_volatility_warning(volatility) %}
  {% do exceptions.warn('Ignoring the volatility "' ~ volatility ~ '" of function "' ~ model.name
    ~ '": the ' ~ adapter.type() ~ ' adapter does not support it') %}
{% endmacro %}

{# Parts for projects that add functions in other languages, or aggregates. #}

{% macro formatted_scalar_function_args_javascript() %}
  {{ return(adapter.dispatch('formatted_scalar_function_args_javascript', 'dbt')()) }}
{% endmacro %}

{% macro default__formatted_scalar_function_args_javascript() %}
  {{ sluice_unsupported('formatted_scalar_function_args_javascript') }}
{% endmacro %}

{% macro scalar_function_volatility_javascript() %}
  {{ return(adapter.dispatch('scalar_function_volatility_javascript', 'dbt')()) }}
{% endmacro %}

{% macro default__scalar_function_volatility_javascript() %}
  {{ return('') }}
{% endmacro %}

{% macro get_aggregate_function_create_replace_signature(target_relation) %}
  {{ return(adapter.dispatch('get_aggregate_function_create_replace_signature', 'dbt')(target_relation)) }}
{% endmacro %}

{% macro default__get_aggregate_function_create_replace_signature(target_relation) %}
  {% set clauses = [get_function_language_specifier(), get_aggregate_function_volatility_specifier()] %}
  {% if model.language == 'python' %}
    {% do clauses.append(get_function_python_options()) %}
  {% endif %}
  {{ return(sluice_function_head('AGGREGATE FUNCTION', target_relation, get_formatted_aggregate_function_args(), clauses)) }}
{% endmacro %}

{% macro get_formatted_aggregate_function_args() %}
  {{ return(adapter.dispatch('get_formatted_aggregate_function_args', 'dbt')()) }}
{% endmacro %}

{% macro default__get_formatted_aggregate_function_args() %}
  {{ return(formatted_scalar_function_args_sql()) }}
{% endmacro %}

{% macro get_aggregate_function_volatility_specifier() %}
  {{ return(adapter.dispatch('get_aggregate_function_volatility_specifier', 'dbt')()) }}
{% endmacro %}

{% macro default__get_aggregate_function_volatility_specifier() %}
  {{ return(scalar_function_volatility_sql()) }}
{% endmacro %}

{% macro get_function_language_specifier() %}
  {{ return(adapter.dispatch('get_function_language_specifier', 'dbt')()) }}
{% endmacro %}

{% macro default__get_function_language_specifier() -%}
  {{ 'LANGUAGE ' ~ model.language | upper if model.language != 'sql' }}
{%- endmacro %}

{% macro get_function_python_options() %}
  {{ return(adapter.dispatch('get_function_python_options', 'dbt')()) }}
{% endmacro %}

{% macro default__get_function_python_options() %}
  {%- for key, setting in [('RUNTIME_VERSION', 'runtime_version'), ('HANDLER', 'entry_point')] %}
    {{ key }} = {{ sluice_literal(model.config.get(setting)) }}
  {%- endfor %}
{% endmacro %}
