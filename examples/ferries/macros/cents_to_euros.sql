{% macro cents_to_euros(column_name: str, scale: int = 2) -> str -%}
    cast({{ column_name }} / 100.0 as decimal(12, {{ scale }}))
{%- endmacro %}
