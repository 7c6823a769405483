{% macro sluice_spark_comment_clause() %}
  {{ return('comment ' ~ sluice_literal(model.description) if config.persist_relation_docs() and model.description else '') }}
{% endmacro %}

{# The descriptions of those documented columns that are among `names`, by lower-case name. #}
{% macro sluice_spark_descriptions(relation, columns, names) %}
  {% set descriptions = {} %}
  {% for name, column in validate_doc_columns(relation, columns, names).items() if column['description'] %}
    {% do descriptions.update({name | lower: column['description']}) %}
  {% endfor %}
  {{ return(descriptions) }}
{% endmacro %}

{# A view's columns take their comments only as it is created. #}
{% macro sluice_spark_view_columns(relation, sql) %}
  {% if not (config.persist_column_docs() and model.columns) %}
    {{ return('') }}
  {% endif %}
  {% set names = get_columns_in_query(sql) %}
  {% set descriptions, columns = sluice_spark_descriptions(relation, model.columns, names), [] %}
  {% for name in names %}
    {% set description = descriptions.get(name | lower) %}
    {% do columns.append(adapter.quote(name) ~ (' comment ' ~ sluice_literal(description) if description else '')) %}
  {% endfor %}
  {{ return('(' ~ columns | join(', ') ~ ')') }}
{% endmacro %}

{# Every comment costs a statement, so only those that differ are written. #}
{% macro spark__persist_docs(relation, model, for_relation=true, for_columns=true) %}
  {% set on_relation = for_relation and config.persist_relation_docs() and model.description %}
  {% set on_columns = for_columns and config.persist_column_docs() and model.columns %}
  {% if relation.is_view or not (on_relation or on_columns) %}
    {{ return('') }}
  {% endif %}
  {% set described = sluice_spark_describe(relation) %}
  {% if on_relation and described.details.get('Comment') != model.description %}
    {% do run_query(alter_relation_comment(relation, model.description)) %}
  {% endif %}
  {% if on_columns %}
    {% set descriptions = sluice_spark_descriptions(relation, model.columns, described.columns | map(attribute='name') | list) %}
    {# Outside the table formats, Spark cannot alter a partition column. #}
    {% set fixed = [] if sluice_spark_is_table_format(described.details.get('Provider')) else described.partitions %}
    {% set changed = {} %}
    {% for column in described.columns if column.name not in fixed %}
      {% if descriptions.get(column.name | lower, column.comment) != column.comment %}
        {% do changed.update({column.name: {'description': descriptions[column.name | lower]}}) %}
      {% endif %}
    {% endfor %}
    {% if changed %}
      {% do run_query(alter_column_comment(relation, changed)) %}
    {% endif %}
  {% endif %}
{% endmacro %}

{% macro spark__alter_relation_comment(relation, relation_comment) -%}
  comment on table {{ relation.render() }} is {{ sluice_literal(relation_comment) }}
{%- endmacro %}

{% macro spark__alter_column_comment(relation, column_dict) %}
  {%- for name, column in column_dict.items() %}
    alter table {{ relation.render() }} alter column {{ adapter.quote(name) }} comment {{ sluice_literal(column['description']) }};
  {%- endfor %}
{% endmacro %}
