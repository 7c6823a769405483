{% macro databricks__create_csv_table(model, agate_table) %}
  {{ return(sluice_databricks_create_seed(model, agate_table, 'table')) }}
{% endmacro %}

{% macro databricks__reset_csv_table(model, full_refresh, old_relation, agate_table) %}
  {% if sluice_databricks_can_replace(old_relation, this.incorporate(type='table')) %}
    {{ return(sluice_databricks_create_seed(model, agate_table, 'or replace table')) }}
  {% endif %}
  {% do adapter.drop_relation(old_relation) %}
  {{ return(create_csv_table(model, agate_table)) }}
{% endmacro %}

{% macro sluice_databricks_create_seed(model, agate_table, kind) %}
  {% set types = dict(model['config'].get('column_types') or {}) %}
  {% for name in agate_table.column_names if config.persist_column_docs() %}
    {% set description = model['columns'].get(name, {}).get('description') %}
    {% if description %}
      {% do types.update({name: (types.get(name) or adapter.convert_type(agate_table, loop.index0)) ~ ' comment ' ~ sluice_literal(description)}) %}
    {% endif %}
  {% endfor %}
  {{ return(sluice_create_seed_table(model, agate_table, types, sluice_databricks_table_clauses(this), kind)) }}
{% endmacro %}
