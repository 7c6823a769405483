{# Descriptions and policy tags are set through the API, so these macros return no SQL. #}

{% macro bigquery__persist_docs(relation, model, for_relation, for_columns) %}
  {% if for_relation and config.persist_relation_docs() and model.description and not relation.is_function %}
    {% do alter_relation_comment(relation, model.description) %}
  {% endif %}
  {% if for_columns and config.persist_column_docs() and model.columns %}
    {% do alter_column_comment(relation, model.columns) %}
  {% endif %}
{% endmacro %}

{% macro bigquery__alter_relation_comment(relation, relation_comment) %}
  {% if not adapter.behavior.bigquery_noop_alter_relation_comment.no_warn %}
    {% do adapter.update_table_description(relation.database, relation.schema, relation.identifier, relation_comment) %}
  {% endif %}
  {{ return('') }}
{% endmacro %}

{% macro bigquery__alter_column_comment(relation, column_dict) %}
  {% do adapter.update_columns(relation, column_dict) %}
  {{ return('') }}
{% endmacro %}
