{% macro snowflake__create_table_as(temporary, relation, compiled_code, language='sql') %}
  {% set catalog = adapter.build_catalog_relation(config.model) %}
  {% if language == 'python' %}
    {% if catalog.table_format == 'ICEBERG' %}
      {% do exceptions.raise_compiler_error('A Python model cannot be an Iceberg table. Write it in SQL, or keep it in the default format') %}
    {% endif %}
    {{ return(py_write_table(compiled_code, relation, temporary)) }}
  {% elif temporary %}
    {{ return(snowflake__create_table_temporary_sql(relation, compiled_code)) }}
  {% elif catalog.catalog_type == 'INFO_SCHEMA' %}
    {{ return(snowflake__create_table_info_schema_sql(relation, compiled_code)) }}
  {% elif catalog.catalog_type == 'BUILT_IN' %}
    {{ return(snowflake__create_table_built_in_sql(relation, compiled_code)) }}
  {% endif %}
  {{ return(snowflake__create_table_iceberg_rest_sql(relation, compiled_code)) }}
{% endmacro %}

{% macro snowflake__create_table_temporary_sql(relation, compiled_code) %}
  {{ return(sluice_snowflake_create('or replace temporary table', relation, compiled_code)) }}
{% endmacro %}

{% macro snowflake__create_table_transient_sql(relation, compiled_code) %}
  {{ return(sluice_snowflake_create('or replace transient table', relation, compiled_code)) }}
{% endmacro %}

{% macro snowflake__create_table_info_schema_sql(relation, compiled_code) %}
  {% set catalog = adapter.build_catalog_relation(config.model) %}
  {% set clauses = sluice_snowflake_copies() + sluice_snowflake_governance() + [optional('change_tracking', catalog.change_tracking)] %}
  {% set kind = 'or replace transient table' if catalog.is_transient else 'or replace table' %}
  {{ return(sluice_snowflake_create(kind, relation, compiled_code, clauses, catalog.cluster_by)
    ~ sluice_snowflake_cluster('table', relation, catalog)) }}
{% endmacro %}

{# `before` is a statement that must come between the header and this one. #}
{% macro sluice_snowflake_create(kind, relation, query, clauses=[], order=none, before='') -%}
  {%- set header = sluice_preamble(query) -%}
  {%- set rows = get_select_subquery(query) if sluice_has_contract() else query -%}
  {{ header }}
  {{ before }}
  create {{ kind }} {{ relation }} {{ get_table_columns_and_constraints() if sluice_has_contract() }}
  {{ sluice_snowflake_clauses(clauses) }}
  as (
  {%- if order %}select * from (
    {{ rows }}
  ) order by ({{ order }})
  {%- else %}
    {{ rows }}
  {% endif -%}
  );
{%- endmacro %}

{% macro sluice_snowflake_cluster(kind, relation, catalog) -%}
  {%- if catalog.cluster_by %}
  alter {{ kind }} {{ relation }} cluster by ({{ catalog.cluster_by }});
    {%- if catalog.automatic_clustering %}
  alter {{ kind }} {{ relation }} resume recluster;
    {%- endif %}
  {%- endif %}
{%- endmacro %}

{% macro sluice_snowflake_copies(things=['grants', 'tags']) %}
  {% set clauses = [] %}
  {% for thing in things if config.get('copy_' ~ thing) %}
    {% do clauses.append('copy ' ~ thing) %}
  {% endfor %}
  {{ return(clauses) }}
{% endmacro %}

{% macro sluice_snowflake_governance() %}
  {{ return([optional('with row access policy', config.get('row_access_policy'), equals_char=''),
    optional('with tag', config.get('table_tag'), '(', '')]) }}
{% endmacro %}

{% macro snowflake__create_view_as(relation, sql) %}
  {{ return(snowflake__create_view_as_with_temp_flag(relation, sql)) }}
{% endmacro %}

{% macro snowflake__create_view_as_with_temp_flag(relation, sql, is_temporary=False) -%}
  {%- set names = get_columns_in_query(sql) if config.persist_column_docs() else [] -%}
  {{ sluice_preamble(sql) }}
  create or replace {{ 'secure ' if config.get('secure') }}{{ 'temporary ' if is_temporary }}view {{ relation }}
  {{ sluice_snowflake_clauses([names and get_persist_docs_column_list(model.columns, names)]
    + sluice_snowflake_copies(['grants']) + sluice_snowflake_governance()) }}
  as (
    {{ sql }}
  );
{%- endmacro %}

{% macro snowflake__get_replace_view_sql(relation, sql) %}
  {{ return(create_view_as(relation, sql)) }}
{% endmacro %}

{% macro snowflake__get_replace_table_sql(relation, sql) %}
  {{ return(create_table_as(false, relation, sql)) }}
{% endmacro %}
