{# Iceberg tables: in Snowflake's own catalog, or in another that is linked to it as a database. #}

{# `relation` may also be a model. Without a config of its own, it is judged by the node's. #}
{% macro snowflake__is_catalog_linked_database(relation=none, catalog_relation=none) %}
  {% set subject = relation if relation and relation.config is defined else config.model if config and config.model is defined else none %}
  {% set catalog = catalog_relation or adapter.build_catalog_relation(subject) %}
  {{ return(catalog is not none and catalog.catalog_type == 'ICEBERG_REST') }}
{% endmacro %}

{% macro get_partition_by_keys(catalog_relation) %}
  {{ return(sluice_as_list(catalog_relation.partition_by)) }}
{% endmacro %}

{% macro sluice_snowflake_iceberg_location(catalog, catalog_name='SNOWFLAKE') %}
  {{ return([optional('external_volume', catalog.external_volume, "'"), optional('catalog', catalog_name, "'"),
    'base_location = ' ~ sluice_literal(catalog.base_location), optional('iceberg_version', catalog.iceberg_version)]) }}
{% endmacro %}

{% macro snowflake__create_table_built_in_sql(relation, compiled_code) %}
  {% set catalog = adapter.build_catalog_relation(config.model) %}
  {% set clauses = [optional('partition by', get_partition_by_keys(catalog) | join(', '), '(', '')]
    + sluice_snowflake_iceberg_location(catalog) + [
      optional('storage_serialization_policy', catalog.storage_serialization_policy, "'"),
      optional('max_data_extension_time_in_days', catalog.max_data_extension_time_in_days),
      optional('data_retention_time_in_days', catalog.data_retention_time_in_days),
      optional('change_tracking', catalog.change_tracking),
    ] + sluice_snowflake_governance() + sluice_snowflake_copies() %}
  {{ return(sluice_snowflake_create('or replace iceberg table', relation, compiled_code, clauses, catalog.cluster_by)
    ~ sluice_snowflake_cluster('iceberg table', relation, catalog)) }}
{% endmacro %}

{% macro snowflake__create_table_iceberg_rest_sql(relation, compiled_code) %}
  {% set catalog = adapter.build_catalog_relation(config.model) %}
  {% if catalog.catalog_linked_database_type | lower == 'glue' %}
    {{ return(snowflake__create_table_iceberg_rest_with_glue(relation, compiled_code, catalog)) }}
  {% endif %}
  {{ return(sluice_snowflake_create('iceberg table', relation, compiled_code,
    sluice_snowflake_linked_clauses(catalog, get_partition_by_keys(catalog)), before=sluice_snowflake_vacate(relation))) }}
{% endmacro %}

{# Glue takes no `create table as`, and only names in lower case. #}
{% macro snowflake__create_table_iceberg_rest_with_glue(relation, compiled_code, catalog_relation) -%}
  {%- set columns = adapter.glue_column_definitions(get_empty_subquery_sql(compiled_code)) -%}
  {%- set keys = [] -%}
  {%- for key in get_partition_by_keys(catalog_relation) -%}
    {%- do keys.append(key if '(' in key else adapter.quote(key | lower)) -%}
  {%- endfor -%}
  {{ config.get('sql_header') or '' }}
  {{ sluice_snowflake_vacate(relation) }}
  create iceberg table {{ relation }} ({{ columns | join(', ') }})
  {{ sluice_snowflake_clauses(sluice_snowflake_linked_clauses(catalog_relation, keys)) }};
  insert into {{ relation }}
  {{ compiled_code }}
  ;
{%- endmacro %}

{% macro sluice_snowflake_linked_clauses(catalog, partition_keys) %}
  {{ return([
    optional('partition by', partition_keys | join(', '), '(', ''),
    optional('iceberg_version', catalog.iceberg_version),
    optional('target_file_size', catalog.target_file_size, "'"),
    optional('auto_refresh', catalog.auto_refresh),
    optional('max_data_extension_time_in_days', catalog.max_data_extension_time_in_days),
  ] + sluice_snowflake_governance() + sluice_snowflake_copies(['grants'])) }}
{% endmacro %}

{# A linked catalog has no `create or replace`. #}
{% macro sluice_snowflake_vacate(relation) %}
  {% set existing = load_cached_relation(relation) %}
  {% set drop = existing and (default__drop_table(existing) if existing.is_table else get_drop_sql(existing)) %}
  {{ return(drop | trim ~ ';' if drop else '') }}
{% endmacro %}

{% macro snowflake__generate_database_name(custom_database_name=none, node=none) %}
  {% set catalog = adapter.build_catalog_relation(node) %}
  {% set linked = catalog.catalog_linked_database if catalog and custom_database_name is none else none %}
  {{ return(adapter.catalog_database_of(node) or linked or default__generate_database_name(custom_database_name, node)) }}
{% endmacro %}

{% macro snowflake__generate_schema_name(custom_schema_name=none, node=none) %}
  {% set name = default__generate_schema_name(custom_schema_name, node) %}
  {% set catalog = adapter.build_catalog_relation(node) %}
  {{ return(name | lower if catalog and catalog.catalog_linked_database_type | lower == 'glue' else name) }}
{% endmacro %}
