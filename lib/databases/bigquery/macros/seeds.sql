{# The load job creates the table. #}
{% macro bigquery__create_csv_table(model, agate_table) %}
  {{ return('') }}
{% endmacro %}

{% macro bigquery__reset_csv_table(model, full_refresh, old_relation, agate_table) %}
  {% do adapter.drop_relation(old_relation) %}
  {{ return('') }}
{% endmacro %}

{% macro bigquery__load_csv_rows(model, agate_table) %}
  {% do adapter.load_dataframe(model['database'], model['schema'], model['alias'], agate_table,
    model['config'].get('column_types') or {}, model['config'].get('delimiter')) %}
  {% set options_sql = 'alter table ' ~ this.render() ~ ' set' ~ bigquery_table_options(config, model, false) %}
  {% do run_query(options_sql) %}
  {% if config.persist_relation_docs() %}
    {% do adapter.update_table_description(model['database'], model['schema'], model['alias'], model['description']) %}
  {% endif %}
  {{ return(options_sql) }}
{% endmacro %}

{% macro bigquery__upload_file(local_file_path, database, table_schema, table_name) %}
  {% do adapter.upload_file(local_file_path, database, table_schema, table_name, kwargs=kwargs) %}
{% endmacro %}
