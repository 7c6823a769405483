{% macro snowflake__get_incremental_default_sql(arg_dict) %}
  {{ return(get_incremental_merge_sql(arg_dict)) }}
{% endmacro %}

{% macro snowflake__get_merge_sql(target, source_sql, unique_key, dest_columns, incremental_predicates=none) %}
  {% set dml = default__get_merge_sql(target, source_sql, unique_key, dest_columns, incremental_predicates) if unique_key
    else (config.get('sql_header') or '') ~ get_insert_into_sql(target, source_sql, dest_columns) %}
  {{ return(sluice_snowflake_atomic(dml)) }}
{% endmacro %}

{% macro snowflake__get_delete_insert_merge_sql(target, source, unique_key, dest_columns, incremental_predicates) %}
  {{ return(sluice_snowflake_atomic(
    default__get_delete_insert_merge_sql(target, source, unique_key, dest_columns, incremental_predicates))) }}
{% endmacro %}

{% macro snowflake__get_incremental_append_sql(arg_dict) %}
  {{ return(sluice_snowflake_atomic(default__get_incremental_append_sql(arg_dict))) }}
{% endmacro %}

{% macro snowflake__get_incremental_insert_overwrite_sql(arg_dict) %}
  {{ return(adapter.dispatch('insert_overwrite_get_sql', 'dbt')(
    arg_dict['target_relation'], arg_dict['temp_relation'], arg_dict['unique_key'], arg_dict['dest_columns'])) }}
{% endmacro %}

{# It replaces every row: Snowflake has no partitions to overwrite. #}
{% macro snowflake__insert_overwrite_get_sql(target, source, unique_key, dest_columns) %}
  {% set columns = sluice_as_list(config.get('overwrite_columns')) | join(', ') or sluice_snowflake_reordered(target, source) %}
  {{ return(sluice_snowflake_atomic((config.get('sql_header') or '') ~ '\ninsert overwrite into ' ~ target.render()
    ~ (' (' ~ columns ~ ')' if columns else '') ~ '\nselect ' ~ (columns or '*') ~ ' from ' ~ source.render())) }}
{% endmacro %}

{# Returns the columns to name, if matching them by position would put values in the wrong ones. #}
{% macro sluice_snowflake_reordered(target, source) %}
  {% set stored = get_list_of_column_names(adapter.get_columns_in_relation(target)) %}
  {% set incoming = get_list_of_column_names(adapter.get_columns_in_relation(source)) %}
  {% for name in incoming if name in stored and stored.index(name) != incoming.index(name) %}
    {{ return(get_quoted_csv(incoming)) }}
  {% endfor %}
  {{ return('') }}
{% endmacro %}

{% macro snowflake__get_incremental_microbatch_sql(arg_dict) %}
  {% set conditions = sluice_as_list(arg_dict['incremental_predicates']) %}
  {% for operator, bound in [('>=', model.batch.event_time_start), ('<', model.batch.event_time_end)] if bound %}
    {% do conditions.append('DBT_INTERNAL_TARGET.' ~ model.config.event_time ~ ' ' ~ operator ~ " to_timestamp_tz('" ~ bound ~ "')") %}
  {% endfor %}
  {% set dml -%}
    delete from {{ arg_dict['target_relation'] }} DBT_INTERNAL_TARGET
    where ({{ conditions | join(' and ') }});
    {{ default__get_incremental_append_sql(arg_dict) }}
  {%- endset %}
  {{ return(sluice_snowflake_atomic(dml)) }}
{% endmacro %}

{% macro snowflake__snapshot_merge_sql(target, source, insert_cols) %}
  {{ return(sluice_snowflake_atomic(default__snapshot_merge_sql(target, source, insert_cols))) }}
{% endmacro %}
