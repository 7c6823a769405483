{% macro duckdb__current_timestamp() -%}
  now()
{%- endmacro %}

{% macro duckdb__current_timestamp_in_utc_backcompat() -%}
  ({{ current_timestamp() }} at time zone 'utc')::{{ type_timestamp() }}
{%- endmacro %}

{% macro duckdb__snapshot_get_time() -%}
  {{ current_timestamp() }}::timestamp
{%- endmacro %}

{% macro duckdb__snapshot_string_as_time(timestamp) -%}
  {{ sluice_literal(timestamp) }}::timestamp
{%- endmacro %}

{% macro duckdb__date(year, month, day) -%}
  make_date({{ year }}, {{ month }}, {{ day }})
{%- endmacro %}

{% macro duckdb__dateadd(datepart, interval, from_date_or_timestamp) %}
  {%- set unit, scale = {'quarter': ('month', 3), 'week': ('day', 7)}.get(datepart | lower, (datepart, none)) %}
  {%- set count = 'cast(' ~ interval ~ ' as bigint)' %}
    ({{ from_date_or_timestamp }} + {{ '(' ~ count ~ ' * ' ~ scale ~ ')' if scale else count }} * interval 1 {{ unit }})
{%- endmacro %}

{% macro duckdb__datediff(first_date, second_date, datepart) %}
  {%- if datepart == 'week' %}
    ({{ datediff(first_date, second_date, 'day') }} // 7 + {{ sluice_week_boundary(first_date, second_date) }})
  {%- else %}
    (date_diff('{{ datepart }}', {{ first_date }}::timestamp, {{ second_date }}::timestamp))
  {%- endif %}
{% endmacro %}

{% macro duckdb__last_day(date, datepart) -%}
  {{ sluice_last_day_of_quarter(date) if datepart == 'quarter' else dbt.default_last_day(date, datepart) }}
{%- endmacro %}
