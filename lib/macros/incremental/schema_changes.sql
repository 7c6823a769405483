{% macro incremental_validate_on_schema_change(on_schema_change, default='ignore') %}
  {% if on_schema_change in ['ignore', 'fail', 'append_new_columns', 'sync_all_columns'] %}
    {{ return(on_schema_change) }}
  {% endif %}
  {% do log('Using on_schema_change "' ~ default ~ '" in place of the unknown "' ~ on_schema_change ~ '"') %}
  {{ return(default) }}
{% endmacro %}

{# The source columns whose names the target lacks. #}
{% macro diff_columns(source_columns, target_columns) %}
  {{ return(source_columns | rejectattr('name', 'in', target_columns | map(attribute='name') | list) | list) }}
{% endmacro %}

{# Text that fits its target column is no change. #}
{% macro diff_column_data_types(source_columns, target_columns) %}
  {{ return(adapter.dispatch('diff_column_data_types', 'dbt')(source_columns, target_columns)) }}
{% endmacro %}

{% macro default__diff_column_data_types(source_columns, target_columns) %}
  {% set targets, changes = {}, [] %}
  {% for column in target_columns %}
    {% do targets.setdefault(column.name, column) %}
  {% endfor %}
  {% for column in source_columns if column.name in targets %}
    {% set stored = targets[column.name] %}
    {% set fits = column.can_expand_to(stored) or (stored.char_size is none and stored.can_expand_to(column)) %}
    {% if column.data_type != stored.data_type and not fits %}
      {% do changes.append({'column_name': column.name, 'new_type': column.data_type}) %}
    {% endif %}
  {% endfor %}
  {{ return(changes) }}
{% endmacro %}

{% macro check_for_schema_changes(source_relation, target_relation) %}
  {{ return(adapter.dispatch('check_for_schema_changes', 'dbt')(source_relation, target_relation)) }}
{% endmacro %}

{% macro default__check_for_schema_changes(source_relation, target_relation) %}
  {% set source_columns = adapter.get_columns_in_relation(source_relation) %}
  {% set target_columns = adapter.get_columns_in_relation(target_relation) %}
  {% set added = diff_columns(source_columns, target_columns) %}
  {% set removed = diff_columns(target_columns, source_columns) %}
  {% set retyped = diff_column_data_types(source_columns, target_columns) %}
  {{ return({
    'schema_changed': true if added or removed or retyped else false,
    'source_not_in_target': added,
    'target_not_in_source': removed,
    'source_columns': source_columns,
    'target_columns': target_columns,
    'new_target_types': retyped,
  }) }}
{% endmacro %}

{# Every adapter's changes of type pass through here, and are checked before any is made. #}
{% macro sync_column_schemas(on_schema_change, target_relation, schema_changes_dict) %}
  {% if on_schema_change == 'sync_all_columns' and schema_changes_dict['new_target_types'] %}
    {% set schema_changes_dict = dict(schema_changes_dict, new_target_types=sluice_lossless_types(
      target_relation, schema_changes_dict['target_columns'] or [], schema_changes_dict['new_target_types'])) %}
  {% endif %}
  {{ return(adapter.dispatch('sync_column_schemas', 'dbt')(on_schema_change, target_relation, schema_changes_dict)) }}
{% endmacro %}

{% macro default__sync_column_schemas(on_schema_change, target_relation, schema_changes_dict) %}
  {% set syncing = on_schema_change == 'sync_all_columns' %}
  {% set added = schema_changes_dict['source_not_in_target'] %}
  {% set removed = schema_changes_dict['target_not_in_source'] if syncing else none %}
  {% if added or removed %}
    {% do alter_relation_add_remove_columns(target_relation, added, removed) %}
  {% endif %}
  {% for change in schema_changes_dict['new_target_types'] if syncing %}
    {% do alter_column_type(target_relation, change['column_name'], change['new_type']) %}
  {% endfor %}
{% endmacro %}

{# Returns the columns to write, or an empty dict when they are simply the table's. #}
{% macro process_schema_changes(on_schema_change, source_relation, target_relation) %}
  {{ return(adapter.dispatch('process_schema_changes', 'dbt')(on_schema_change, source_relation, target_relation)) }}
{% endmacro %}

{% macro default__process_schema_changes(on_schema_change, source_relation, target_relation) %}
  {% if on_schema_change == 'ignore' %}
    {{ return({}) }}
  {% endif %}
  {% set changes = check_for_schema_changes(source_relation, target_relation) %}
  {% if not changes['source_columns'] %}
    {# Taken at its word, this would mean that every column is to be dropped. #}
    {% set message = 'Cannot compare the columns of ' ~ target_relation ~ ' with those of its new rows: the database lists none for '
      ~ source_relation ~ '. Check any override of get_columns_in_relation or make_temp_relation' %}
    {% do exceptions.warn(message) if on_schema_change == 'append_new_columns' else exceptions.raise_compiler_error(message) %}
  {% elif changes['schema_changed'] and on_schema_change == 'fail' %}
    {% do exceptions.raise_compiler_error(sluice_describe_schema_changes(target_relation, changes)) %}
  {% elif on_schema_change != 'fail' %}
    {% set exact = sluice_exact_changes(changes, source_relation, target_relation, on_schema_change == 'sync_all_columns') %}
    {% if exact['schema_changed'] %}
      {% do sync_column_schemas(on_schema_change, target_relation, exact) %}
    {% endif %}
  {% endif %}
  {{ return(changes['source_columns']) }}
{% endmacro %}

{% macro sluice_describe_schema_changes(relation, changes) %}
  {% set lines = ['The columns of the model and of its table ' ~ relation ~ ' are out of sync, and on_schema_change is "fail"'] %}
  {% for label, key in [('New in the model', 'source_not_in_target'), ('Gone from the model', 'target_not_in_source')] %}
    {% if changes[key] %}
      {% do lines.append(label ~ ': ' ~ changes[key] | join(', ', attribute='name')) %}
    {% endif %}
  {% endfor %}
  {% for change in changes['new_target_types'] %}
    {% do lines.append('New type of ' ~ change['column_name'] ~ ': ' ~ change['new_type']) %}
  {% endfor %}
  {% do lines.append('Run with --full-refresh, or set on_schema_change to "append_new_columns" or "sync_all_columns"') %}
  {{ return(lines | join('\n')) }}
{% endmacro %}
