{% macro get_merge_sql(target, source, unique_key, dest_columns, incremental_predicates=none) %}
  {# `predicates` is the older name of the last parameter. #}
  {% set predicates = kwargs.get('predicates', incremental_predicates) %}
  {{ return(adapter.dispatch('get_merge_sql', 'dbt')(target, source, unique_key, dest_columns, predicates)) }}
{% endmacro %}

{% macro default__get_merge_sql(target, source, unique_key, dest_columns, incremental_predicates=none) %}
  {%- set conditions = sluice_as_list(incremental_predicates) %}
  {%- if unique_key and unique_key is string %}
    {%- do conditions.append(
      get_merge_unique_key_match('DBT_INTERNAL_SOURCE.' ~ unique_key, 'DBT_INTERNAL_DEST.' ~ unique_key) | trim) %}
  {%- else %}
    {%- do conditions.extend(sluice_key_matches(unique_key) or ['FALSE']) %}
  {%- endif %}
  {%- set updated = get_merge_update_columns(
    config.get('merge_update_columns'), config.get('merge_exclude_columns'), dest_columns) %}
  {%- set columns = get_quoted_csv(dest_columns | map(attribute='name')) %}
    {{ config.get('sql_header') or '' }}
    merge into {{ target }} as DBT_INTERNAL_DEST
    using {{ source }} as DBT_INTERNAL_SOURCE
    on ({{ conditions | join(') and (') }})
  {%- if unique_key %}
    when matched then update set
    {%- for column in updated %}
        {{ column }} = DBT_INTERNAL_SOURCE.{{ column }}{{ ',' if not loop.last }}
    {%- endfor %}
  {%- endif %}
    when not matched then insert ({{ columns }})
    values ({{ columns }})
{% endmacro %}

{% macro sluice_key_matches(unique_key, target_alias='DBT_INTERNAL_DEST') %}
  {% set matches = [] %}
  {% for key in sluice_as_list(unique_key) %}
    {% do matches.append('DBT_INTERNAL_SOURCE.' ~ key ~ ' = ' ~ target_alias ~ '.' ~ key) %}
  {% endfor %}
  {{ return(matches) }}
{% endmacro %}

{% macro get_merge_unique_key_match(source_unique_key, target_unique_key) %}
  {{ return(adapter.dispatch('get_merge_unique_key_match', 'dbt')(source_unique_key, target_unique_key)) }}
{% endmacro %}

{% macro default__get_merge_unique_key_match(source_unique_key, target_unique_key) -%}
  {{ equals(source_unique_key, target_unique_key) | trim }}
{%- endmacro %}

{% macro get_merge_update_columns(merge_update_columns, merge_exclude_columns, dest_columns) %}
  {{ return(adapter.dispatch('get_merge_update_columns', 'dbt')(merge_update_columns, merge_exclude_columns, dest_columns)) }}
{% endmacro %}

{% macro default__get_merge_update_columns(merge_update_columns, merge_exclude_columns, dest_columns) %}
  {% if merge_update_columns and merge_exclude_columns %}
    {% do exceptions.raise_compiler_error('A model cannot set both merge_update_columns and merge_exclude_columns. Remove one') %}
  {% elif merge_update_columns %}
    {{ return(merge_update_columns) }}
  {% endif %}
  {% set excluded = sluice_as_list(merge_exclude_columns) | map('lower') | list %}
  {% set updated = [] %}
  {% for column in dest_columns if column.name | lower not in excluded %}
    {% do updated.append(adapter.quote(column.name)) %}
  {% endfor %}
  {{ return(updated) }}
{% endmacro %}

{% macro get_insert_overwrite_merge_sql(target, source, dest_columns, predicates, include_sql_header=false) %}
  {{ return(adapter.dispatch('get_insert_overwrite_merge_sql', 'dbt')(target, source, dest_columns, predicates, include_sql_header)) }}
{% endmacro %}

{% macro default__get_insert_overwrite_merge_sql(target, source, dest_columns, predicates, include_sql_header=false) %}
  {%- set columns = get_quoted_csv(dest_columns | map(attribute='name')) %}
    {{ (config.get('sql_header') or '') if include_sql_header }}
    merge into {{ target }} as DBT_INTERNAL_DEST
    using {{ source }} as DBT_INTERNAL_SOURCE
    on FALSE
    when not matched by source {% for predicate in sluice_as_list(predicates) %}and {{ predicate }} {% endfor %}then delete
    when not matched then insert ({{ columns }})
    values ({{ columns }})
{% endmacro %}
