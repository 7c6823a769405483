{# The rows that a view of Unity Catalog's information schema has for a relation. #}
{% macro sluice_databricks_about(relation, view, columns, order=none) %}
  {% set keys = ['catalog_name', 'schema_name'] if view.endswith('_tags') else ['table_catalog', 'table_schema'] %}
  {{ return([] if relation.is_hive_metastore() else run_query('select ' ~ columns ~ ' from system.information_schema.' ~ view
    ~ ' where ' ~ keys[0] ~ ' = ' ~ sluice_literal(relation.database | lower) ~ ' and ' ~ keys[1] ~ ' = ' ~ sluice_literal(relation.schema | lower)
    ~ ' and table_name = ' ~ sluice_literal(relation.identifier | lower) ~ (' order by ' ~ order if order else '')) | map('list') | list) }}
{% endmacro %}

{% macro sluice_databricks_alter(relation, change) %}
  {% do sluice_send(none, 'alter table ' ~ relation.render() ~ ' ' ~ change) %}
{% endmacro %}

{% macro sluice_databricks_tag(relation) %}
  {% do apply_tags(relation, config.get('databricks_tags')) %}
  {% do sluice_databricks_tag_columns(relation) %}
{% endmacro %}

{% macro apply_tags(relation, set_tags) %}
  {% if set_tags and relation.is_hive_metastore() %}
    {% do exceptions.raise_compiler_error('Tags need Unity Catalog, but ' ~ relation.render() ~ ' is in the Hive metastore. Remove databricks_tags') %}
  {% elif set_tags %}
    {% do sluice_send(none, 'alter ' ~ relation.type ~ ' ' ~ relation.render() ~ ' ' ~ sluice_spark_properties('set tags', sluice_databricks_texts(set_tags))) %}
  {% endif %}
{% endmacro %}

{# `held` lists the tags that are there already, each as its column, name and value. #}
{% macro sluice_databricks_tag_columns(relation, held=[]) %}
  {% for column in model.columns.values() %}
    {% set tags = sluice_databricks_new_tags(column.get('databricks_tags'), held, [column['name'] | lower]) %}
    {% if tags %}
      {% do sluice_databricks_alter(relation, 'alter column ' ~ adapter.quote(column['name']) ~ ' ' ~ sluice_spark_properties('set tags', tags)) %}
    {% endif %}
  {% endfor %}
{% endmacro %}

{% macro sluice_databricks_new_tags(tags, held, owner=[]) %}
  {% set new = {} %}
  {% for name, value in sluice_databricks_texts(tags).items() if owner + [name, value] not in held %}
    {% do new.update({name: value}) %}
  {% endfor %}
  {{ return(new) }}
{% endmacro %}

{# Brings an existing table in line with its config. Tags, properties and row filters are never taken off. #}
{% macro sluice_databricks_update_settings(relation) %}
  {% set stored = dict(run_query('show tblproperties ' ~ relation.render()) | map('list') | list) %}
  {% set tag = "tag_name, coalesce(tag_value, '')" %}
  {% if config.get('databricks_tags') %}
    {% do apply_tags(relation, sluice_databricks_new_tags(config.get('databricks_tags'), sluice_databricks_about(relation, 'table_tags', tag))) %}
  {% endif %}
  {% set properties = sluice_databricks_properties(config.get('tblproperties')) %}
  {% if properties.items() | reject('in', stored.items() | list) | list %}
    {% do sluice_databricks_alter(relation, sluice_spark_properties('set tblproperties', properties)) %}
  {% endif %}
  {% if sluice_databricks_clustering_differs(stored) %}
    {% do sluice_databricks_alter(relation, 'cluster by ' ~ (sluice_databricks_clustering() or 'none')) %}
  {% endif %}
  {% if config.get('row_filter') %}
    {% do sluice_databricks_alter(relation, 'set row filter ' ~ sluice_databricks_row_filter(relation)) %}
  {% endif %}
  {% if model.columns.values() | selectattr('databricks_tags') | list %}
    {% do sluice_databricks_tag_columns(relation, sluice_databricks_about(relation, 'column_tags', 'lower(column_name), ' ~ tag)) %}
  {% endif %}
  {% if sluice_has_contract() and not relation.is_hive_metastore() %}
    {% do sluice_databricks_update_constraints(relation, stored) %}
  {% endif %}
{% endmacro %}

{% macro sluice_databricks_clustering_differs(properties) %}
  {% set wanted = sluice_databricks_clustering() | lower | replace('`', '') %}
  {% if properties.get('clusterByAuto') == 'true' %}
    {{ return(wanted != 'auto') }}
  {% endif %}
  {% set keys = fromjson(properties.get('clusteringColumns') or '[]') | map('join', '.') | join(', ') | lower %}
  {# A managed Iceberg table keeps its partition columns as clustering keys. #}
  {% set is_implied = not wanted and sluice_databricks_format() == 'iceberg' and config.get('partition_by') %}
  {{ return(not is_implied and wanted != ('(' ~ keys ~ ')' if keys else '')) }}
{% endmacro %}

{# Every comment costs a statement, so a column's is written only if it differs. Seeds and views got theirs as they were made. #}
{% macro databricks__persist_docs(relation, model, for_relation=true, for_columns=true) %}
  {% if not relation.is_table or model.resource_type == 'seed' %}
    {{ return('') }}
  {% endif %}
  {% if for_relation and config.persist_relation_docs() and model.description %}
    {% do run_query(alter_relation_comment(relation, model.description)) %}
  {% endif %}
  {% if for_columns and config.persist_column_docs() and model.columns %}
    {% set columns, documented, changed = adapter.get_columns_in_relation(relation), {}, {} %}
    {% for name, column in validate_doc_columns(relation, model.columns, columns | map(attribute='name') | list).items() %}
      {% do documented.update({name | lower: column}) %}
    {% endfor %}
    {% for column in columns if column.name | lower in documented and documented[column.name | lower]['description'] != (column.comment or '') %}
      {% do changed.update({column.name: documented[column.name | lower]}) %}
    {% endfor %}
    {% do alter_column_comment(relation, changed) %}
  {% endif %}
{% endmacro %}

{% macro databricks__alter_column_comment(relation, column_dict) %}
  {% for name, column in column_dict.items() %}
    {% do run_query('comment on column ' ~ relation.render() ~ '.' ~ adapter.quote(name) ~ ' is ' ~ sluice_literal(column['description'])) %}
  {% endfor %}
{% endmacro %}

{% macro databricks__get_grant_sql(relation, privilege, grantees) -%}
  grant {{ privilege }} on {{ relation.render() }} to {{ adapter.quote(grantees[0]) }}
{%- endmacro %}
