{% macro bigquery__get_columns_in_relation(relation) %}
  {{ return(adapter.get_columns_in_relation(relation)) }}
{% endmacro %}

{# The clock keeps BigQuery from answering out of its cache, with the columns that a table once had. #}
{% macro bigquery__get_empty_subquery_sql(select_sql, select_sql_header=none) -%}
  {{ select_sql_header or '' }}
  select * from (
    {{ select_sql }}
  ) as __dbt_sbq
  where false and current_timestamp() = current_timestamp()
  limit 0
{% endmacro %}

{% macro bigquery__sluice_widen_columns(source_relation, target_relation) %}
  {{ return(adapter.get_columns_in_relation(target_relation)) }}
{% endmacro %}

{% macro bigquery__sync_column_schemas(on_schema_change, target_relation, schema_changes_dict) %}
  {% set source_relation = schema_changes_dict.get('source_relation') %}
  {% set remaining = adapter.sync_struct_columns(on_schema_change, source_relation, target_relation, schema_changes_dict)
    if source_relation else schema_changes_dict %}
  {% do default__sync_column_schemas(on_schema_change, target_relation, remaining) %}
{% endmacro %}

{% macro bigquery__check_for_schema_changes(source_relation, target_relation) %}
  {{ return(dict(default__check_for_schema_changes(source_relation, target_relation), source_relation=source_relation)) }}
{% endmacro %}

{% macro bigquery__alter_relation_add_remove_columns(relation, add_columns, remove_columns) %}
  {% do adapter.alter_table_add_remove_columns(relation, add_columns, remove_columns) %}
{% endmacro %}

{% macro bigquery__alter_relation_add_columns(relation, add_columns) %}
  {% do default__alter_relation_add_remove_columns(relation, add_columns, none) %}
{% endmacro %}

{% macro bigquery__alter_relation_drop_columns(relation, drop_columns) %}
  {% do default__alter_relation_add_remove_columns(relation, none, drop_columns) %}
{% endmacro %}

{% macro bigquery__create_columns(relation, columns) %}
  {% do adapter.alter_table_add_columns(relation, columns) %}
{% endmacro %}

{# Most changes of type cannot be made in place, so the table is written again from its own rows. #}
{% macro bigquery__alter_column_type(relation, column_name, new_column_type) %}
  {% set partition = sluice_bigquery_partition() %}
  {% if partition and partition.time_ingestion_partitioning %}
    {% do exceptions.raise_compiler_error('Cannot change the type of "' ~ column_name ~ '" in ' ~ relation
      ~ ': a table partitioned by ingestion time would lose its rows. Run with --full-refresh') %}
  {% endif %}
  {% set query %}
    select
    {%- for column in adapter.get_columns_in_relation(relation) %}
      {{ 'cast(' ~ column.quoted ~ ' as ' ~ new_column_type ~ ') as ' if column.name == column_name }}{{ column.quoted }}{{ ',' if not loop.last }}
    {%- endfor %}
    from {{ relation }}
  {% endset %}
  {% do run_query(create_table_as(false, relation, query)) %}
{% endmacro %}

{# A contract documents the members of a struct as `column.member`. #}

{% macro bigquery__get_empty_schema_sql(columns) %}
  {{ return(default__get_empty_schema_sql(adapter.nest_column_data_types(columns))) }}
{% endmacro %}

{% macro bigquery__get_column_names() -%}
  {%- for column in adapter.nest_column_data_types(model['columns']).values() -%}
    {{ api.Column.get_struct_select_expression(sluice_documented_name(column), column['data_type']) }}{{ ', ' if not loop.last }}
  {%- endfor -%}
{%- endmacro %}

{% macro bigquery__get_select_subquery(sql) %}
  {{ return(default__get_select_subquery(sql)) }}
{% endmacro %}

{% macro bigquery__format_column(column) %}
  {{ return({'name': column.name, 'data_type': column.data_type, 'formatted': column.name | lower ~ ' ' ~ column.data_type}) }}
{% endmacro %}

{# A cast takes no precision, and arrays and JSON can be compared only as text. Text that does not fit fails the cast itself. #}
{% macro bigquery__sluice_lost_value_sql(relation, column, from_type, to_type) %}
  {% if from_type | upper == 'STRING' or not adapter.loss_condition(column, from_type, to_type) %}
    {{ return(none) }}
  {% endif %}
  {% set query %}
    select {{ column }} from {{ relation.render() }}
    where to_json_string(cast(cast({{ column }} as {{ to_type }}) as {{ from_type }})) != to_json_string({{ column }})
    limit 1
  {% endset %}
  {{ return(query) }}
{% endmacro %}
