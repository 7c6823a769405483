{# Redshift takes no alias for the table that a merge or a delete changes, so its name stands in. #}
{% macro _update_predicates(target, incremental_predicates) %}
  {% set conditions = [] %}
  {% for predicate in sluice_as_list(incremental_predicates) %}
    {% do conditions.append(modules.re.split('(?i)\\bDBT_INTERNAL_DEST\\b', predicate) | join(target | string)) %}
  {% endfor %}
  {{ return(conditions) }}
{% endmacro %}

{% macro redshift__get_merge_sql(target, source, unique_key, dest_columns, incremental_predicates=none) %}
  {%- set matches = sluice_key_matches(unique_key, target | string) or ['FALSE'] %}
  {%- set names = [] %}
  {%- for column in dest_columns %}
    {%- do names.append(adapter.quote(column.name)) %}
  {%- endfor %}
    {{ config.get('sql_header') or '' }}
    merge into {{ target }}
    using {{ source }} as DBT_INTERNAL_SOURCE
    on ({{ (_update_predicates(target, incremental_predicates) + matches) | join(') and (') }})
  {%- for name in get_merge_update_columns(config.get('merge_update_columns'), config.get('merge_exclude_columns'), dest_columns)
    if unique_key %}
    {{ 'when matched then update set' if loop.first else ',' }} {{ name }} = DBT_INTERNAL_SOURCE.{{ name }}
  {%- endfor %}
    when not matched then insert ({{ names | join(', ') }})
    values (DBT_INTERNAL_SOURCE.{{ names | join(', DBT_INTERNAL_SOURCE.') }})
{% endmacro %}

{% macro redshift__get_delete_insert_merge_sql(target, source, unique_key, dest_columns, incremental_predicates) %}
  {%- if unique_key %}
    {%- set keys = sluice_as_list(unique_key) | join(', ') %}
    {%- set arriving = '(' ~ keys ~ ') in (select distinct ' ~ keys ~ ' from ' ~ source ~ ' as DBT_INTERNAL_SOURCE)' %}
    delete from {{ target }}
    where {{ ([arriving] + _update_predicates(target, incremental_predicates)) | join('\n    and ') }}
    ;
  {%- endif %}
  {{- get_insert_into_sql(target, source, dest_columns) }}
{% endmacro %}

{% macro redshift__get_incremental_microbatch_sql(arg_dict) %}
  {%- set target, time = arg_dict['target_relation'], model.config.event_time %}
  {%- if not model.batch %}
    {%- do exceptions.raise_compiler_error('The microbatch strategy needs a batch, and ' ~ model.name ~ ' is being built without one') %}
  {%- endif %}
  {%- set window = [
    time ~ " >= TIMESTAMP '" ~ model.batch.event_time_start ~ "'",
    time ~ " < TIMESTAMP '" ~ model.batch.event_time_end ~ "'",
  ] %}
    delete from {{ target }}
    where (
        {{ (_update_predicates(target, arg_dict['incremental_predicates']) + window) | join('\n        and ') }}
    );
  {{- get_insert_into_sql(target, arg_dict['temp_relation'], arg_dict['dest_columns']) }}
{% endmacro %}

{% macro redshift__snapshot_merge_sql(target, source, insert_cols) %}
  {% set script = sluice_snapshot_update_and_insert(target, source, insert_cols) %}
  {{ return(_update_predicates(target, script | replace(' as DBT_INTERNAL_DEST', '')) | first) }}
{% endmacro %}
