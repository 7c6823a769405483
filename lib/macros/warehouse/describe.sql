{# A value of any type as text, for comparing columns that have no `=` or whose type changed. #}
{% macro sluice_as_text(expression, data_type) %}
  {{ return(adapter.dispatch('sluice_as_text', 'dbt')(expression, data_type)) }}
{% endmacro %}

{% macro default__sluice_as_text(expression, data_type) -%}
  cast({{ expression }} as {{ dbt.type_string() }})
{%- endmacro %}

{# What `sluice diff` needs to know of a relation, or none if there is no such relation. #}
{% macro sluice_describe_relation(database, schema, identifier) %}
  {% do adapter.verify_database(database) %}
  {% set relation = adapter.get_relation(database, schema, identifier) %}
  {% if relation is none %}{{ return(none) }}{% endif %}
  {% set columns = [] %}
  {% for column in adapter.get_columns_in_relation(relation) %}
    {# The `data_type` of an unsized string makes a length up. #}
    {% set type = column.dtype if column.is_string() and column.char_size is none else column.data_type %}
    {% set sql = adapter.quote(column.name) %}
    {% do columns.append({'name': column.name, 'type': type, 'sql': sql, 'asText': sluice_as_text(sql, type) | trim}) %}
  {% endfor %}
  {{ return({'sql': relation.render(), 'columns': columns}) }}
{% endmacro %}
