{# What keeps the periods of a key in order, when a row's own time would not. #}

{# The time of this run in the type of the stored periods, or none where those are not times. #}
{% macro sluice_snapshot_clock(stored, columns) %}
  {% set column = sluice_stored_column(stored, columns.dbt_valid_from) %}
  {% if not column or not adapter.is_moment_type(column.data_type) %}
    {{ return(none) }}
  {% endif %}
  {{ return('cast(' ~ snapshot_get_time() ~ ' as ' ~ column.data_type ~ ')') }}
{% endmacro %}

{% macro sluice_stored_column(stored, name) %}
  {% for column in stored if column.name | lower == name | lower | trim('"`') %}
    {{ return(column) }}
  {% endfor %}
  {{ return(none) }}
{% endmacro %}

{# Gives `second` if `first` is null. #}
{% macro sluice_later_of(first, second) %}
  {{ return('case when ' ~ first ~ ' > ' ~ second ~ ' then ' ~ first ~ ' else ' ~ second ~ ' end') }}
{% endmacro %}

{# For each key: how many versions it has, when the last began, and how far its history reaches. #}
{% macro sluice_key_history(key, relation, columns) -%}
  {%- set aliases = sluice_key_aliases(key) -%}
  select {% for alias in aliases %}{{ alias }} as dbt_known_key_{{ loop.index }}, {% endfor -%}
            count(*) as dbt_versions, max(dbt_began) as dbt_last_began, max(dbt_reached) as dbt_last_reached
        from (
            select {{ unique_key_fields(key) }}, {{ columns.dbt_valid_from }} as dbt_began,
                case when {{ sluice_is_current(columns.dbt_valid_to) }} then {{ columns.dbt_valid_from }}
                    else {{ sluice_later_of(columns.dbt_valid_from, columns.dbt_valid_to) }} end as dbt_reached
            from {{ relation }}
        ) dbt_periods
        group by {{ aliases | join(', ') }}
{%- endmacro %}

{#
  A version begins at its updated_at. If its key's history already reaches past that, it begins when it
  is seen, and its number goes into its id, which an earlier version may have.
#}
{% macro sluice_next_version(strategy, clock) %}
  {% set time = '(' ~ strategy.updated_at ~ ')' %}
  {% set in_order = 'dbt_last_began is null or ' ~ time ~ ' > dbt_last_began and ' ~ time ~ ' >= dbt_last_reached' %}
  {% set seen = sluice_later_of('dbt_last_reached', clock) if clock else 'dbt_last_reached' %}
  {% set matches = [] %}
  {% for alias in sluice_key_aliases(strategy.unique_key) %}
    {% do matches.append('dbt_keyed_rows.' ~ alias ~ ' = dbt_known_key_' ~ loop.index) %}
  {% endfor %}
  {{ return({
    'start': 'case when ' ~ in_order ~ ' then ' ~ time ~ ' else ' ~ seen ~ ' end',
    'id': 'case when ' ~ in_order ~ ' then ' ~ strategy.scd_id
      ~ ' else ' ~ snapshot_hash_arguments([strategy.scd_id, 'dbt_versions']) ~ ' end',
    'join': 'left join dbt_history on ' ~ matches | join(' and '),
  }) }}
{% endmacro %}

{# A version that began when it was seen keeps the row's own time in dbt_updated_at, and a later one is a change. #}
{% macro sluice_or_changed_since_return(stored, columns) -%}
  {%- if sluice_stored_column(stored, columns.dbt_updated_at) %}
    {%- set own_time = 'snapshotted_data.' ~ columns.dbt_updated_at %}
        or {{ own_time }} < snapshotted_data.{{ columns.dbt_valid_from }} and {{ own_time }} < source_data.{{ columns.dbt_updated_at }}
  {%- endif %}
{%- endmacro %}
