{% macro snowflake__get_columns_in_relation(relation) %}
  {% set columns = [] %}
  {% for row in run_query('describe table ' ~ relation.render()) %}
    {% do columns.append(api.Column.from_description(row[0], row[1])) %}
  {% endfor %}
  {{ return(columns) }}
{% endmacro %}

{% macro sluice_snowflake_alter(relation) -%}
  alter {{ 'iceberg table' if relation.is_table and relation.is_iceberg_format else 'view' if relation.is_view else 'table' }} {{ relation.render() }}
{%- endmacro %}

{% macro snowflake__alter_column_type(relation, column_name, new_column_type) %}
  {% call statement('alter_column_type') -%}
    {{ sluice_snowflake_alter(relation) }} alter {{ adapter.quote(column_name) }} set data type {{ new_column_type }}
  {%- endcall %}
{% endmacro %}

{# An Iceberg table's strings take no length. #}
{% macro snowflake__get_column_data_type_for_alter(relation, column) %}
  {{ return('STRING' if relation.is_iceberg_format and column.is_string() else column.expanded_data_type) }}
{% endmacro %}

{% macro snowflake__alter_relation_add_remove_columns(relation, add_columns=none, remove_columns=none) %}
  {% set added = [] %}
  {% for column in add_columns or [] %}
    {% do added.append(column.quoted ~ ' ' ~ snowflake__get_column_data_type_for_alter(relation, column)) %}
  {% endfor %}
  {% for action, items in [('add', added), ('drop', (remove_columns or []) | map(attribute='quoted') | list)] if items %}
    {% do run_query(sluice_snowflake_alter(relation) ~ ' ' ~ action ~ ' column ' ~ items | join(', ')) %}
  {% endfor %}
{% endmacro %}

{% macro snowflake__create_columns(relation, columns) %}
  {% for column in columns %}
    {% do snowflake__alter_relation_add_remove_columns(relation, [column]) %}
  {% endfor %}
{% endmacro %}
