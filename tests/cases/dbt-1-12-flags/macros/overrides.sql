{% macro ref(name, revision=none, version=none) %}
  {{ return(builtins.ref(name, version=revision or version)) }}
{% endmacro %}

{% macro sql_convert_columns_in_relation(table) %}
  {% set columns = [] %}
  {% for row in table %}{% do columns.append(api.Column(row[0], row[1] | upper)) %}{% endfor %}
  {{ return(columns) }}
{% endmacro %}
