{# A week starts on Monday here. #}
{% macro databricks__datediff(first_date, second_date, datepart) -%}
  timestampdiff({{ datepart }}{% for moment in [first_date, second_date] %}, date_trunc('{{ datepart }}', {{ moment }}){% endfor %})
{%- endmacro %}

{# Unlike `||`, this binds tighter than any operator in a field. #}
{% macro databricks__concat(fields) -%}
  concat({{ fields | join(', ') }})
{%- endmacro %}

{# A part that is not there is null, where `split_part` would give an empty string. #}
{% macro databricks__split_part(string_text, delimiter_text, part_number) -%}
  {%- set parts = '(length(' ~ string_text ~ ') - length(replace(' ~ string_text ~ ', ' ~ delimiter_text ~ ", ''))) / greatest(length(" ~ delimiter_text ~ '), 1) + 1' -%}
  if(abs({{ part_number }}) > {{ parts }}, null, split_part({{ string_text }}, {{ delimiter_text }}, {{ part_number }}))
{%- endmacro %}
