{% macro duckdb__get_catalog(information_schema, schemas) %}
  {% set relations = [] %}
  {% for schema in schemas %}
    {% do relations.append({'schema': schema}) %}
  {% endfor %}
  {{ return(duckdb__get_catalog_relations(information_schema, relations)) }}
{% endmacro %}

{# A relation without an identifier stands for its whole schema. #}
{% macro duckdb__get_catalog_relations(information_schema, relations) %}
  {% set query -%}
    with relations as (
      select database_name, schema_name, table_name, 'BASE TABLE' as table_type, comment from duckdb_tables()
      union all
      select database_name, schema_name, view_name, 'VIEW', comment from duckdb_views()
    )
    select
      database_name as table_database,
      schema_name as table_schema,
      table_name,
      r.table_type,
      r.comment as table_comment,
      c.column_name,
      c.column_index,
      c.data_type as column_type,
      c.comment as column_comment,
      null::varchar as table_owner
    from relations r
    join duckdb_columns() c using (database_name, schema_name, table_name)
    where {{ sluice_is_named('database_name', information_schema.database) }}
      and {{ sluice_catalog_filter(relations, 'schema_name', 'table_name') }}
    order by schema_name, table_name, c.column_index
  {%- endset %}
  {{ return(run_query(query)) }}
{% endmacro %}
