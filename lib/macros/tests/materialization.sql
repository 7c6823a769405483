{% materialization test, default %}
  {% set failures_sql = get_limit_subquery_sql(sql, config.get('limit')) %}
  {% set stored = [sluice_store_failures(failures_sql)] if should_store_failures() else [] %}
  {% call statement('main', fetch_result=true, auto_begin=false) -%}
    {{ config.get('sql_header') ~ '\n' if flags.REQUIRE_SQL_HEADER_IN_TEST_CONFIGS and config.get('sql_header') -}}
    {{ get_test_sql('select * from ' ~ stored[0] if stored else failures_sql,
      config.get('fail_calc'), config.get('warn_if'), config.get('error_if'), none) }}
    {%- do adapter.expect_last_read() -%}
  {%- endcall %}
  {{ return({'relations': stored}) }}
{% endmaterialization %}

{% macro sluice_store_failures(failures_sql) %}
  {% set type = config.get('store_failures_as') or 'table' %}
  {% if type not in ['table', 'view'] %}
    {% do exceptions.raise_compiler_error('store_failures_as must be "table", "view" or "ephemeral", but is "' ~ type ~ '"') %}
  {% endif %}
  {% set relation = api.Relation.create(database=database, schema=schema, identifier=model['alias'], type=type) %}
  {% do adapter.ensure_transaction() %}
  {% do drop_relation_if_exists(load_cached_relation(relation)) %}
  {% call statement() -%}
    {{ get_create_sql(relation, failures_sql) }}
  {%- endcall %}
  {% do adapter.commit() %}
  {{ return(relation) }}
{% endmacro %}

{% macro get_test_sql(main_sql, fail_calc, warn_if, error_if, limit) %}
  {{ return(adapter.dispatch('get_test_sql', 'dbt')(main_sql, fail_calc, warn_if, error_if, limit)) }}
{% endmacro %}

{% macro default__get_test_sql(main_sql, fail_calc, warn_if, error_if, limit) -%}
  select
      {{ fail_calc }} as failures,
      {{ fail_calc }} {{ warn_if }} as should_warn,
      {{ fail_calc }} {{ error_if }} as should_error
    from (
      {{ main_sql }}
      {{ 'limit ' ~ limit if limit is not none }}
    ) dbt_internal_test
{%- endmacro %}

{# What a generic test receives as `model`. #}
{% macro get_where_subquery(relation) %}
  {{ return(adapter.dispatch('get_where_subquery', 'dbt')(relation)) }}
{% endmacro %}

{% macro default__get_where_subquery(relation) %}
  {% set where = config.get('where') %}
  {{ return('(select * from ' ~ relation ~ ' where ' ~ where ~ ') dbt_subquery' if where else relation) }}
{% endmacro %}
