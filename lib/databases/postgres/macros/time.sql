{% macro postgres__current_timestamp() -%}
  now()
{%- endmacro %}

{% macro postgres__current_timestamp_backcompat() %}
    current_timestamp::{{ type_timestamp() }}
{% endmacro %}

{% macro postgres__current_timestamp_in_utc_backcompat() %}
    (current_timestamp at time zone 'utc')::{{ type_timestamp() }}
{% endmacro %}

{% macro postgres__snapshot_get_time() -%}
  {{ current_timestamp() }}::timestamp without time zone
{%- endmacro %}

{% macro postgres__snapshot_string_as_time(timestamp) -%}
  {{ sluice_literal(timestamp) }}::timestamp without time zone
{%- endmacro %}

{% macro postgres__dateadd(datepart, interval, from_date_or_timestamp) %}
    {{ from_date_or_timestamp }} + ((interval '1 {{ datepart }}') * ({{ interval }}))
{% endmacro %}

{% macro postgres__last_day(date, datepart) -%}
  {{ sluice_last_day_of_quarter(date) if datepart == 'quarter' else dbt.default_last_day(date, datepart) }}
{%- endmacro %}

{# Counts the boundaries between two moments: those of a larger unit, scaled, plus the difference within it. #}
{% macro postgres__datediff(first_date, second_date, datepart) %}
  {%- set units = {
    'quarter': ('year', 4, 'date'),
    'month': ('year', 12, 'date'),
    'hour': ('day', 24, 'timestamp'),
    'minute': ('hour', 60, 'timestamp'),
    'second': ('minute', 60, 'timestamp'),
    'millisecond': ('minute', 60000, 'timestamp'),
    'microsecond': ('minute', 60000000, 'timestamp'),
  } %}
  {%- if datepart == 'year' %}
    ({{ sluice_date_part('year', second_date, 'date') }} - {{ sluice_date_part('year', first_date, 'date') }})
  {%- elif datepart == 'day' %}
    (({{ second_date }})::date - ({{ first_date }})::date)
  {%- elif datepart == 'week' %}
    ({{ datediff(first_date, second_date, 'day') }} / 7 + {{ sluice_week_boundary(first_date, second_date) }})
  {%- elif datepart in units %}
    {%- set larger, scale, type = units[datepart] %}
    ({{ datediff(first_date, second_date, larger) }} * {{ scale }}
      + {{ sluice_date_part(datepart, second_date, type) }} - {{ sluice_date_part(datepart, first_date, type) }})
  {%- else %}
    {%- do exceptions.raise_compiler_error(
      'datediff on Postgres has no date part "' ~ datepart ~ '". Use one of: year, week, day, ' ~ units | join(', ')) %}
  {%- endif %}
{% endmacro %}

{# Seconds and their fractions are the only parts that Postgres gives with decimals. #}
{% macro sluice_date_part(datepart, moment, type) %}
  {% set part = "date_part('" ~ datepart ~ "', (" ~ moment ~ ')::' ~ type ~ ')' %}
  {{ return('floor(' ~ part ~ ')' if datepart.endswith('second') else part) }}
{% endmacro %}
