{% macro bigquery__sluice_literal(value) -%}
  '{{ adapter.escape_sql_string(value) }}'
{%- endmacro %}

{# Arrays, structs, JSON and shapes cannot be cast to text. `to_json_string` would spell a null out. #}
{% macro bigquery__sluice_as_text(expression, data_type) %}
  {% if modules.re.match('(?i)array|struct|record|json', data_type) %}
    {{ return('if(' ~ expression ~ ' is null, null, to_json_string(' ~ expression ~ '))') }}
  {% endif %}
  {{ return('st_astext(' ~ expression ~ ')' if data_type | lower == 'geography' else default__sluice_as_text(expression, data_type)) }}
{% endmacro %}

{# Backslashes are the caller's escapes, except for a last one, which would swallow the closing quote. #}
{% macro bigquery__string_literal(value) -%}
  {%- set text = value | string -%}
  '''{{ text }}{{ '\\' if (text | length - text.rstrip('\\') | length) is odd }}'''
{%- endmacro %}

{% macro bigquery__escape_single_quotes(expression) -%}
  {{ expression | replace("'", "\\'") }}
{%- endmacro %}

{% macro bigquery__hash(field) -%}
  to_hex({{ default__hash(field) }})
{%- endmacro %}

{# This is `dbt_scd_id`. Tables that exist hold its values, so they must never change. #}
{% macro bigquery__snapshot_hash_arguments(args) -%}
  to_hex(md5(concat(
    {%- for argument in args -%}
      coalesce(cast({{ argument }} as string), ''){{ ", '|', " if not loop.last }}
    {%- endfor -%}
  )))
{%- endmacro %}

{% macro bigquery__position(substring_text, string_text) %}
    strpos({{ string_text }}, {{ substring_text }})
{%- endmacro %}

{% macro bigquery__right(string_text, length_expression) %}
    case when {{ length_expression }} = 0 then '' else substr({{ string_text }}, -1 * ({{ length_expression }})) end
{%- endmacro %}

{# The characters that the delimiters take up count the parts only when each is one character. #}
{% macro bigquery__split_part(string_text, delimiter_text, part_number) %}
  {%- set parts = 'split(' ~ string_text ~ ', ' ~ delimiter_text ~ ')' %}
    {{ parts }}[safe_offset(
  {%- if part_number >= 0 -%}
    {{ part_number - 1 }}
  {%- elif delimiter_text | length == 3 and delimiter_text[0] in '\'"' -%}
    length({{ string_text }}) - length(replace({{ string_text }}, {{ delimiter_text }}, '')) + 1 + {{ part_number }}
  {%- else -%}
    array_length({{ parts }}) + {{ part_number }}
  {%- endif -%}
  )]
{% endmacro %}

{% macro bigquery__bool_or(expression) -%}
  logical_or({{ expression }})
{%- endmacro %}

{% macro bigquery__listagg(measure, delimiter_text, order_by_clause, limit_num) %}
    string_agg({{ measure }}, {{ delimiter_text }} {{ order_by_clause or '' }} {{ 'limit ' ~ limit_num if limit_num }}
    )
{%- endmacro %}

{% macro bigquery__array_construct(inputs, data_type) %}
    {{ '[ ' ~ inputs | join(' , ') ~ ' ]' if inputs | length > 0 else 'ARRAY<' ~ data_type ~ '>[]' }}
{% endmacro %}

{% macro bigquery__array_concat(array_1, array_2) -%}
  array_concat({{ array_1 }}, {{ array_2 }})
{%- endmacro %}

{% macro bigquery__array_append(array, new_element) -%}
  {{ array_concat(array, array_construct([new_element])) }}
{%- endmacro %}

{% macro bigquery__except() %}
    except distinct
{% endmacro %}

{% macro bigquery__intersect() %}
    intersect distinct
{% endmacro %}

{% macro bigquery__equals(expr1, expr2) -%}
  ({{ expr1 }} {{ 'is not distinct from' if adapter.behavior.enable_truthy_nulls_equals_macro.no_warn else '=' }} {{ expr2 }})
{%- endmacro %}

{# No text can be cast to a struct, so a fixture writes one as SQL in a string, and an array as a list. #}
{% macro bigquery__safe_cast(field, type) %}
  {%- set is_list = field is sequence and field is not string and field is not mapping %}
  {%- if is_list and field and (type | lower).startswith('array<') %}
    {%- set item_type = (type | lower)[6:-1] %}
    {%- set items = '[' ~ field | map('string') | map('trim', '"\'') | join(', ') ~ ']'
      if cast_from_string_unsupported_for(item_type) else field %}
    (select array_agg(safe_cast(i as {{ item_type }})) from unnest({{ items }}) i)
  {%- else %}
    safe_cast({{ field.strip('"\'') if field is string and cast_from_string_unsupported_for(type) else field }} as {{ type }})
  {%- endif %}
{% endmacro %}

{% macro cast_from_string_unsupported_for(type) %}
  {{ return((type | lower).startswith('struct')) }}
{% endmacro %}

{# In `group by`, a bare name could mean the table, so the column gets its alias first. #}
{% macro bigquery__test_unique(model, column_name) %}
select unique_field, count(*) as n_records
from (select {{ column_name }} as unique_field from {{ model }})
where unique_field is not null
group by unique_field
having count(*) > 1
{% endmacro %}
