{% macro postgres_escape_comment(comment) %}
  {{ return(sluice_comment_literal(comment)) }}
{% endmacro %}

{% macro postgres__alter_relation_comment(relation, comment) %}
  comment on {{ relation.type | string | replace('_', ' ') }} {{ relation }} is {{ postgres_escape_comment(comment) }};
{% endmacro %}

{% macro postgres__alter_column_comment(relation, column_dict) %}
  {%- set existing = adapter.get_columns_in_relation(relation) | map(attribute='name') | list %}
  {%- for name, column in column_dict.items() if name in existing %}
  comment on column {{ relation }}.{{ adapter.quote(name) }} is {{ postgres_escape_comment(column['description']) }};
  {%- endfor %}
{% endmacro %}
