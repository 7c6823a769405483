{% macro postgres__get_incremental_default_sql(arg_dict) %}
  {{ return(get_incremental_delete_insert_sql(arg_dict) if arg_dict['unique_key'] else get_incremental_append_sql(arg_dict)) }}
{% endmacro %}

{% macro postgres__get_incremental_microbatch_sql(arg_dict) %}
  {% if not arg_dict['unique_key'] %}
    {% do exceptions.raise_compiler_error('On Postgres the microbatch strategy merges each batch, so the model needs a unique_key') %}
  {% endif %}
  {{ return(get_incremental_merge_sql(arg_dict)) }}
{% endmacro %}

{% macro postgres__snapshot_merge_sql(target, source, insert_cols) %}
  {{ return(sluice_snapshot_update_and_insert(target, source, insert_cols)) }}
{% endmacro %}

{% macro postgres__sluice_faulty_keys_sql(rows, keys) %}
  {{ return(sluice_distinct_on_faulty_keys_sql(rows, keys)) }}
{% endmacro %}

{% macro postgres__sluice_backfill_sql(action, record, periods) %}
  {{ return(sluice_standard_backfill_sql(action, record, periods)) }}
{% endmacro %}
