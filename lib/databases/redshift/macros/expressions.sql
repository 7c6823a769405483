{# Between plain quotes, Redshift would read a backslash as an escape. #}
{% macro redshift__sluice_literal(value) %}
  {{ return(sluice_dollar_quote(value | string, 's') if '\\' in value | string else dbt.default__sluice_literal(value)) }}
{% endmacro %}

{# A backslash keeps its meaning, unless it would escape a quote and so move the end of the string. #}
{% macro redshift__escape_single_quotes(expression) %}
  {% set parts = [] %}
  {% for part in (expression | string).split("'") %}
    {% do parts.append(part ~ '\\' * ((part | length - part.rstrip('\\') | length) % 2)) %}
  {% endfor %}
  {{ return(parts | join("''")) }}
{% endmacro %}

{# Redshift casts no boolean to text, and its `text` holds only 256 bytes. #}
{% macro redshift__sluice_as_text(expression, data_type) %}
  {% set own = {'boolean': cast_bool_to_text(expression), 'super': 'json_serialize(' ~ expression ~ ')'} %}
  {{ return(own.get(data_type | lower, 'cast(' ~ expression ~ ' as varchar(65535))')) }}
{% endmacro %}

{% macro redshift__cast_bool_to_text(field) %}
    case when {{ field }} is true then 'true' when {{ field }} is false then 'false' end::text
{% endmacro %}

{% macro redshift__length(expression) %}
    len({{ expression }})
{%- endmacro %}

{% macro redshift__split_part(string_text, delimiter_text, part_number) %}
  {{ return(postgres__split_part(string_text, delimiter_text, part_number)) }}
{% endmacro %}

{# `listagg` has no limit, so a pattern keeps the first items of its result. #}
{% macro redshift__listagg(measure, delimiter_text, order_by_clause, limit_num) %}
  {% set every = 'listagg(' ~ measure ~ ', ' ~ delimiter_text ~ ')' ~ (' within group (' ~ order_by_clause ~ ')' if order_by_clause) %}
  {% if not limit_num %}
    {{ return(every) }}
  {% endif %}
  {% set mark = modules.re.sub('[][\\\\^$.|?*+(){}]', '\\\\\\\\\\g<0>', delimiter_text | trim("'")) %}
  {% set item = '[^' ~ mark ~ ']+' %}
  {{ return('regexp_substr(' ~ every ~ ", '(" ~ item ~ mark ~ '){0,' ~ (limit_num - 1) ~ '}' ~ item ~ "')") }}
{% endmacro %}

{% macro redshift__array_construct(inputs, data_type) -%}
  array({{ inputs | join(', ') }})
{%- endmacro %}

{% macro redshift__array_concat(array_1, array_2) -%}
  array_concat({{ array_1 }}, {{ array_2 }})
{%- endmacro %}

{% macro redshift__array_append(array, new_element) -%}
  {{ array_concat(array, array_construct([new_element])) }}
{%- endmacro %}

{% macro redshift__dateadd(datepart, interval, from_date_or_timestamp) %}
  {{ return(dbt.default__dateadd(datepart, interval, from_date_or_timestamp)) }}
{% endmacro %}

{% macro redshift__datediff(first_date, second_date, datepart) %}
  {{ return(dbt.default__datediff(first_date, second_date, datepart)) }}
{% endmacro %}

{% macro redshift__last_day(date, datepart) %}
  {{ return(dbt.default_last_day(date, datepart)) }}
{% endmacro %}

{# `now()` runs only on the leader node. #}
{% macro redshift__current_timestamp() -%}
  getdate()
{%- endmacro %}

{% macro redshift__current_timestamp_backcompat() -%}
  getdate()
{%- endmacro %}

{% macro redshift__current_timestamp_in_utc_backcompat() -%}
  getdate()
{%- endmacro %}

{% macro redshift__snapshot_get_time() -%}
  {{ current_timestamp() }}::timestamp
{%- endmacro %}

{% macro redshift__snapshot_string_as_time(timestamp) -%}
  {{ sluice_literal(timestamp) }}::timestamp
{%- endmacro %}
