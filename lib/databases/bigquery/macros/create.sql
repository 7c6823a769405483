{% macro partition_by(partition_config) -%}
  {%- if partition_config and partition_config.data_type == 'int64' %}
    {%- set bounds = partition_config.range %}
    {%- if not bounds %}
      {%- do exceptions.raise_compiler_error('To partition by an int64, give partition_by a "range" with "start", "end" and "interval"') %}
    {%- endif %}
  partition by range_bucket({{ partition_config.field }}, generate_array({{ bounds.start }}, {{ bounds.end }}, {{ bounds.interval }}))
  {%- elif partition_config and partition_config.data_type in ['date', 'datetime', 'timestamp'] %}
  partition by {{ partition_config.render() }}
  {%- endif %}
{%- endmacro %}

{% macro cluster_by(raw_cluster_by) -%}
  {%- if raw_cluster_by %}
  cluster by {{ sluice_as_list(raw_cluster_by) | join(', ') }}
  {%- endif %}
{%- endmacro %}

{% macro bigquery_options(opts) %}
  OPTIONS({% for name, value in opts.items() %}{{ name }}={{ value }}{{ ', ' if not loop.last }}{% endfor %})
{%- endmacro %}

{% macro bigquery_table_options(config, node, temporary) %}
  {{ return(bigquery_options(adapter.get_table_options(config, node, temporary))) }}
{% endmacro %}

{% macro bigquery_view_options(config, node) %}
  {{ return(bigquery_options(adapter.get_view_options(config, node))) }}
{% endmacro %}

{% macro sluice_bigquery_partition() %}
  {{ return(adapter.parse_partition_by(config.get('partition_by'))) }}
{% endmacro %}

{# A unit test's table only reveals the types of a query, so it takes none of its model's settings. #}
{% macro sluice_bigquery_layout(temporary) -%}
  {%- if model.resource_type == 'unit_test' %}
    {{- bigquery_options({'expiration_timestamp': adapter.get_table_options(config, {}, true).expiration_timestamp}) }}
  {%- else %}
    {{- partition_by(sluice_bigquery_partition()) }}
    {{- cluster_by(config.get('cluster_by')) }}
    {%- if not temporary and adapter.build_catalog_relation(config.model).table_format == 'iceberg' %}
  with connection default
    {%- endif %}
    {{- bigquery_table_options(config, model, temporary) }}
  {%- endif %}
{%- endmacro %}

{#
  A temporary table is an ordinary one that expires, because no session outlives a job. A table that is
  partitioned by ingestion time cannot be made from a query, so it is left empty: see bq_create_table_as.
#}
{% macro bigquery__create_table_as(temporary, relation, compiled_code, language='sql') -%}
  {%- if language != 'sql' %}
    {%- do exceptions.raise_compiler_error('Cannot build a model written in "' ~ language ~ '" on BigQuery: only SQL is supported') %}
  {%- endif %}
  {%- set partition = sluice_bigquery_partition() if model.resource_type != 'unit_test' else none %}
  {{- sluice_preamble(compiled_code) }}
  create or replace table {{ relation }}
  {%- if partition and partition.time_ingestion_partitioning %}
    {{- ' ' }}({{ columns_without_partition_fields_csv(partition, get_columns_with_types_in_query_sql(compiled_code)) }})
    {{- sluice_bigquery_layout(temporary) }}
  {%- else %}
    {{- ' ' ~ get_table_columns_and_constraints() if sluice_has_contract() }}
    {{- sluice_bigquery_layout(temporary) }}
  as (
    {{ get_select_subquery(compiled_code) if sluice_has_contract() else compiled_code }}
  );
  {%- endif %}
{%- endmacro %}

{% macro bigquery__create_view_as(relation, sql) -%}
  {{ sluice_preamble(sql) }}
  create or replace view {{ relation }}
  {{- bigquery_view_options(config, model) }}
  as {{ sql }}
  ;
{%- endmacro %}

{% macro bigquery__get_replace_table_sql(relation, sql) %}
  {{ return(get_create_table_as_sql(false, relation, sql)) }}
{% endmacro %}

{% macro bigquery__get_replace_view_sql(relation, sql) %}
  {{ return(get_create_view_as_sql(relation, sql)) }}
{% endmacro %}

{% macro bigquery__can_clone_table() %}
  {{ return(true) }}
{% endmacro %}

{# A table cannot be replaced by one that is partitioned differently. #}
{% macro bigquery__create_or_replace_clone(this_relation, defer_relation) %}
    {{ drop_table(this_relation) }};
    {{ default__create_or_replace_clone(this_relation, defer_relation) }};
{% endmacro %}
