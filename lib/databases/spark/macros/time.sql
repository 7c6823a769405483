{% macro spark__current_timestamp() -%}
  current_timestamp()
{%- endmacro %}

{% macro spark__current_timestamp_backcompat() -%}
  current_timestamp()
{%- endmacro %}

{% macro spark__current_timestamp_in_utc_backcompat() -%}
  to_utc_timestamp(current_timestamp(), current_timezone())
{%- endmacro %}

{% macro spark__date(year, month, day) -%}
  date '{{ modules.datetime.date(year, month, day).isoformat() }}'
{%- endmacro %}

{% macro spark__dateadd(datepart, interval, from_date_or_timestamp) -%}
  timestampadd({{ datepart }}, {{ interval }}, {{ from_date_or_timestamp }})
{%- endmacro %}

{# Counts boundaries, where `timestampdiff` counts whole units. A week starts on Sunday, as on Postgres. #}
{% macro spark__datediff(first_date, second_date, datepart) -%}
  {%- set parts = 'year quarter month week day hour minute second millisecond microsecond'.split() -%}
  {%- if datepart | lower not in parts -%}
    {%- do exceptions.raise_compiler_error('datediff on Spark has no date part "' ~ datepart ~ '". Use one of: ' ~ parts | join(', ')) -%}
  {%- endif -%}
  {%- set shift = ' + interval 1 day' if datepart | lower == 'week' else '' -%}
  timestampdiff({{ datepart }}
    {%- for moment in [first_date, second_date] -%}
      , date_trunc('{{ datepart }}', cast({{ moment }} as timestamp){{ shift }})
    {%- endfor -%}
  )
{%- endmacro %}
