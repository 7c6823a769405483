{% macro snowflake__array_construct(inputs=[], data_type=none) -%}
  array_construct({{ inputs | join(', ') }})
{%- endmacro %}

{% macro snowflake__bool_or(expression) -%}
  boolor_agg({{ expression }})
{%- endmacro %}

{# Other backslashes keep their meaning, but one left over before a quote or at the end would undo the quoting. #}
{% macro snowflake__escape_single_quotes(expression) -%}
  {{ modules.re.sub("(?<!\\\\)((?:\\\\\\\\)*\\\\)(?='|\\Z)", '\\1\\\\', expression | string) | replace("'", "\\'") }}
{%- endmacro %}

{% macro snowflake__equals(expr1, expr2) -%}
  ({{ expr1 }} {{ 'is not distinct from' if adapter.behavior.enable_truthy_nulls_equals_macro.no_warn else '=' }} {{ expr2 }})
{%- endmacro %}

{% macro snowflake__right(string_text, length_expression) %}
  case when {{ length_expression }} = 0 then '' else right({{ string_text }}, {{ length_expression }}) end
{%- endmacro %}

{# Shapes are made by functions, not by casts. #}
{% macro snowflake__cast(field, type) -%}
  {%- if type | lower in ['geography', 'geometry'] -%}
    to_{{ type | lower }}({{ field }})
  {%- else -%}
    cast({{ field }} as {{ type }})
  {%- endif -%}
{%- endmacro %}

{% macro snowflake__sluice_as_text(expression, data_type) %}
  {% if data_type | lower in ['geography', 'geometry'] %}
    {{ return('st_asewkt(' ~ expression ~ ')') }}
  {% endif %}
  {{ return(default__sluice_as_text(expression ~ ('::array' if (data_type | lower).startswith('vector') else ''), data_type)) }}
{% endmacro %}

{# `try_cast` takes only text, and anything can be a variant. #}
{% macro snowflake__safe_cast(field, type) -%}
  {%- if type | lower in ['geography', 'geometry'] -%}
    try_to_{{ type | lower }}({{ field }})
  {%- elif type | lower == 'variant' -%}
    cast({{ field }} as {{ type }})
  {%- else -%}
    try_cast({{ "'" ~ field ~ "'" if field is number else field }} as {{ type }})
  {%- endif -%}
{%- endmacro %}

{% macro snowflake__current_timestamp() -%}
  convert_timezone('UTC', current_timestamp())
{%- endmacro %}

{% macro snowflake__current_timestamp_in_utc_backcompat() %}
  convert_timezone('UTC', {{ dbt.current_timestamp_backcompat() | trim }})::{{ dbt.type_timestamp() }}
{% endmacro %}

{% macro snowflake__snapshot_get_time() -%}
  cast({{ current_timestamp() }} as timestamp_ntz)
{%- endmacro %}

{% macro snowflake__snapshot_string_as_time(timestamp) -%}
  to_timestamp_ntz({{ sluice_literal(timestamp) }})
{%- endmacro %}
