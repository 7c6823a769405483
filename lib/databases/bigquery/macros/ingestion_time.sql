{# In a table that is partitioned by ingestion time, the partition's column becomes _PARTITIONTIME. #}

{# Returns the statement that gives `relation` its rows. By then it may have been created, empty. #}
{% macro bq_create_table_as(partition_by, temporary, relation, compiled_code, language='sql') %}
  {% set create_sql = create_table_as(temporary, relation, compiled_code, language) %}
  {% if not (partition_by and partition_by.time_ingestion_partitioning) %}
    {{ return(create_sql) }}
  {% endif %}
  {% do run_query(create_sql) %}
  {{ return(bq_insert_into_ingestion_time_partitioned_table_sql(relation, compiled_code)) }}
{% endmacro %}

{% macro bq_insert_into_ingestion_time_partitioned_table_sql(target_relation, sql) -%}
  {%- set partition = sluice_bigquery_partition() %}
  {%- set names = adapter.get_columns_in_relation(target_relation) | map(attribute='name') %}
  {{- config.get('sql_header') or '' }}
  insert into {{ target_relation }} ({{ partition.insertable_time_partitioning_field() }}, {{ get_quoted_csv(names) }})
  {{ wrap_with_time_ingestion_partitioning_sql(partition, sql, false) }}
{%- endmacro %}

{% macro wrap_with_time_ingestion_partitioning_sql(partition_by, sql, is_nested) -%}
  select TIMESTAMP({{ partition_by.field }}) as {{ partition_by.insertable_time_partitioning_field() }}, * EXCEPT({{ partition_by.field }})
  from (
    {{ sql }}
  ){{ ';' if not is_nested }}
{%- endmacro %}

{% macro get_columns_with_types_in_query_sql(select_sql) %}
  {{ return(adapter.get_columns_in_select_sql(get_empty_subquery_sql(select_sql, config.get('sql_header')))) }}
{% endmacro %}

{% macro get_quoted_with_types_csv(columns) -%}
  {% for column in columns %}{{ column.quoted }} {{ column.data_type }}{{ ', ' if not loop.last }}{% endfor %}
{%- endmacro %}

{% macro columns_without_partition_fields_csv(partition_config, columns) %}
  {{ return(get_quoted_with_types_csv(partition_config.reject_partition_field_column(columns))) }}
{% endmacro %}
