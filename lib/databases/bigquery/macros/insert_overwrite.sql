{# Replaces whole partitions: those in the `partitions` config, or else those that the new rows fall in. #}

{% macro bq_generate_incremental_insert_overwrite_build_sql(
  tmp_relation, target_relation, sql, unique_key, partition_by, partitions, dest_columns, tmp_relation_exists, copy_partitions
) %}
  {% if not partition_by %}
    {% do exceptions.raise_compiler_error('The incremental strategy insert_overwrite needs a partition_by config') %}
  {% endif %}
  {{ return(bq_insert_overwrite_sql(
    tmp_relation, target_relation, sql, unique_key, partition_by, partitions, dest_columns, tmp_relation_exists, copy_partitions)) }}
{% endmacro %}

{% macro bq_generate_microbatch_build_sql(
  tmp_relation, target_relation, sql, unique_key, partition_by, partitions, dest_columns, tmp_relation_exists, copy_partitions
) %}
  {{ return(bq_insert_overwrite_sql(
    tmp_relation, target_relation, sql, unique_key, partition_by, partitions, dest_columns, tmp_relation_exists, copy_partitions)) }}
{% endmacro %}

{% macro bq_insert_overwrite_sql(
  tmp_relation, target_relation, sql, unique_key, partition_by, partitions, dest_columns, tmp_relation_exists, copy_partitions
) %}
  {% if partitions %}
    {{ return(bq_static_insert_overwrite_sql(
      tmp_relation, target_relation, sql, partition_by, partitions, dest_columns, tmp_relation_exists, copy_partitions)) }}
  {% endif %}
  {{ return(bq_dynamic_insert_overwrite_sql(
    tmp_relation, target_relation, sql, unique_key, partition_by, dest_columns, tmp_relation_exists, copy_partitions)) }}
{% endmacro %}

{% macro bq_static_insert_overwrite_sql(
  tmp_relation, target_relation, sql, partition_by, partitions, dest_columns, tmp_relation_exists, copy_partitions
) -%}
  {%- set listed = sluice_as_list(partitions) | join(', ') %}
  {%- if copy_partitions %}
    {%- if not tmp_relation_exists %}
      {%- do run_query(sluice_bigquery_stage_sql(tmp_relation, target_relation, '(\n' ~ sql ~ '\n)', partition_by)) %}
    {%- endif %}
    {%- set type = 'int64' if partition_by.data_type == 'int64' else 'timestamp' %}
    {%- set query = 'select cast(listed as ' ~ type ~ ') from unnest([' ~ listed ~ ']) as listed' %}
    {{- return(sluice_bigquery_copy_over(tmp_relation, target_relation, partition_by, query)) }}
  {%- endif %}
  {{ get_insert_overwrite_merge_sql(
    target_relation, sluice_bigquery_new_rows(tmp_relation, sql, partition_by, tmp_relation_exists), dest_columns,
    [partition_by.render_wrapped(alias='DBT_INTERNAL_DEST') ~ ' in (' ~ listed ~ ')'], include_sql_header=not tmp_relation_exists) }};
  {{ drop_table(tmp_relation) ~ ';' if tmp_relation_exists }}
{%- endmacro %}

{# The partitions go through a variable, because BigQuery skips none for a subquery. #}
{% macro bq_dynamic_insert_overwrite_sql(
  tmp_relation, target_relation, sql, unique_key, partition_by, dest_columns, tmp_relation_exists, copy_partitions
) -%}
  {%- set stage_sql = '' if tmp_relation_exists else sluice_bigquery_stage_sql(tmp_relation, target_relation, sql, partition_by) %}
  {%- if copy_partitions %}
    {%- do run_query(stage_sql) if stage_sql %}
    {%- set query = 'select distinct ' ~ partition_by.render_wrapped() ~ ' from ' ~ tmp_relation %}
    {{- return(sluice_bigquery_copy_over(tmp_relation, target_relation, partition_by, query)) }}
  {%- endif %}
  declare dbt_partitions_for_replacement array<{{ partition_by.data_type_for_partition() }}>;
  {{ stage_sql }}
  set (dbt_partitions_for_replacement) = (
    select as struct array_agg(distinct {{ partition_by.render_wrapped() }} ignore nulls) from {{ tmp_relation }}
  );
  {{ get_insert_overwrite_merge_sql(
    target_relation, sluice_bigquery_new_rows(tmp_relation, sql, partition_by, true), dest_columns,
    [partition_by.render_wrapped(alias='DBT_INTERNAL_DEST') ~ ' in unnest(dbt_partitions_for_replacement)']) }};
  {{ drop_table(tmp_relation) }}
{%- endmacro %}

{# Copies the partitions that `query` lists, and returns what is left to run. #}
{% macro sluice_bigquery_copy_over(increment, relation, partition, query) %}
  {% do bq_copy_partitions(increment, relation, run_query(query).columns[0].values(), partition) %}
  {{ return(drop_table(increment)) }}
{% endmacro %}

{% macro bq_copy_partitions(tmp_relation, target_relation, partitions, partition_by) %}
  {% if none in partitions %}
    {% do exceptions.raise_compiler_error('copy_partitions cannot copy rows whose "' ~ partition_by.field
      ~ '" is null. Filter them out, or turn it off') %}
  {% endif %}
  {% set format = {'year': '%Y', 'month': '%Y%m', 'day': '%Y%m%d', 'hour': '%Y%m%d%H'}[partition_by.granularity] %}
  {% for start in partitions %}
    {% set decorator = '$' ~ (start if partition_by.data_type == 'int64' else start.strftime(format)) %}
    {% do adapter.copy_table(
      bigquery__make_relation_with_suffix(tmp_relation, decorator, false),
      bigquery__make_relation_with_suffix(target_relation, decorator, false), 'table') %}
  {% endfor %}
{% endmacro %}
