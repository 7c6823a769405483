{# Dollar quotes take no tag here, so each dollar sign in the text is set in brackets, as dbt does it. #}
{% macro sluice_snowflake_comment(text) %}
  {{ return('$$' ~ (text or '') | replace('$', '[$]') ~ '$$') }}
{% endmacro %}

{% macro snowflake__alter_relation_comment(relation, relation_comment) -%}
  {%- if relation.is_table and relation.is_iceberg_format -%}
    {{ sluice_snowflake_alter(relation) }} set comment =
  {%- else -%}
    comment on {{ 'table' if relation.is_interactive_table else sluice_snowflake_kind(relation) }} {{ relation.render() }} is
  {%- endif %} {{ sluice_snowflake_comment(relation_comment) }}
{%- endmacro %}

{# A column without a description gets an empty comment, which removes an earlier one. #}
{% macro get_column_comment_sql(column_name, column_dict) -%}
  {%- set spellings = [column_name, column_name | lower, column_name | upper] + column_dict | list -%}
  {%- set found = [] -%}
  {%- for name in spellings if name in column_dict and name | lower == column_name | lower -%}
    {%- do found.append(column_dict[name]['description']) -%}
  {%- endfor -%}
  {{ adapter.quote(column_name) }} COMMENT {{ sluice_snowflake_comment(found[0] if found else '') }}
{%- endmacro %}

{% macro sluice_snowflake_column_comments(column_dict, names) -%}
  {%- for name in names -%}
    {{ get_column_comment_sql(name, column_dict) }}{{ ',\n    ' if not loop.last }}
  {%- endfor -%}
{%- endmacro %}

{% macro get_persist_docs_column_list(model_columns, query_columns) -%}
  ({{ sluice_snowflake_column_comments(model_columns, query_columns) }})
{%- endmacro %}

{# The statement names every stored column, so its macro reads them and also checks the documented ones. #}
{% macro snowflake__persist_docs(relation, model, for_relation=true, for_columns=true) %}
  {% do default__persist_docs(relation, model, for_relation, false) %}
  {% set comment_sql = for_columns and config.persist_column_docs() and model.columns and alter_column_comment(relation, model.columns) %}
  {% if comment_sql and comment_sql | trim %}
    {% do run_query(comment_sql) %}
  {% endif %}
{% endmacro %}

{% macro snowflake__alter_column_comment(relation, column_dict) -%}
  {%- set names = get_list_of_column_names(adapter.get_columns_in_relation(relation)) -%}
  {{ sluice_snowflake_alter(relation) }} alter
    {{ sluice_snowflake_column_comments(validate_doc_columns(relation, column_dict, names), names) }}
{%- endmacro %}
