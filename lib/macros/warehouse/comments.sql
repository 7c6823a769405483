{% macro alter_relation_comment(relation, relation_comment) %}
  {{ return(adapter.dispatch('alter_relation_comment', 'dbt')(relation, relation_comment)) }}
{% endmacro %}

{% macro default__alter_relation_comment(relation, relation_comment) %}
  {{ sluice_unsupported('alter_relation_comment') }}
{% endmacro %}

{% macro alter_column_comment(relation, column_dict) %}
  {{ return(adapter.dispatch('alter_column_comment', 'dbt')(relation, column_dict)) }}
{% endmacro %}

{% macro default__alter_column_comment(relation, column_dict) %}
  {{ sluice_unsupported('alter_column_comment') }}
{% endmacro %}

{% macro persist_docs(relation, model, for_relation=true, for_columns=true) %}
  {{ return(adapter.dispatch('persist_docs', 'dbt')(relation, model, for_relation, for_columns)) }}
{% endmacro %}

{% macro default__persist_docs(relation, model, for_relation=true, for_columns=true) %}
  {% if for_relation and config.persist_relation_docs() and model.description %}
    {% do run_query(alter_relation_comment(relation, model.description)) %}
  {% endif %}
  {% if for_columns and config.persist_column_docs() and model.columns %}
    {% set names = adapter.get_columns_in_relation(relation) | map(attribute='name') | list %}
    {% set comment_sql = alter_column_comment(relation, validate_doc_columns(relation, model.columns, names)) %}
    {% if comment_sql and comment_sql | trim %}
      {% do run_query(comment_sql) %}
    {% endif %}
  {% endif %}
{% endmacro %}

{# Returns the documented columns that exist, and warns of the others. #}
{% macro validate_doc_columns(relation, column_dict, existing_column_names) %}
  {% set folded = existing_column_names | map('lower') | list %}
  {% set present, absent = {}, [] %}
  {% for name, column in column_dict.items() %}
    {% if name in existing_column_names or (not column['quote'] and name | lower in folded) %}
      {% do present.update({name: column}) %}
    {% else %}
      {% do absent.append(name) %}
    {% endif %}
  {% endfor %}
  {% if absent %}
    {% do exceptions.warn(
      'Cannot comment on documented columns that ' ~ relation.render() ~ ' does not have: ' ~ absent | join(', ')) %}
  {% endif %}
  {{ return(present) }}
{% endmacro %}

{% macro sluice_comment_literal(comment) %}
  {% if comment is not string %}
    {% do exceptions.raise_compiler_error('A comment must be a string, but got ' ~ comment) %}
  {% endif %}
  {{ return(sluice_dollar_quote(comment, 'dbt_comment_literal_block')) }}
{% endmacro %}
