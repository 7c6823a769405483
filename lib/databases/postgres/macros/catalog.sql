{% macro postgres__get_catalog(information_schema, schemas) %}
  {% set relations = [] %}
  {% for schema in schemas %}
    {% do relations.append({'schema': schema}) %}
  {% endfor %}
  {{ return(postgres__get_catalog_relations(information_schema, relations)) }}
{% endmacro %}

{# A relation without an identifier stands for its whole schema. #}
{% macro postgres__get_catalog_relations(information_schema, relations) %}
  {% do sluice_verify_database(information_schema.database) %}
  {% call statement('catalog', fetch_result=true, auto_begin=false) -%}
    select
      {{ sluice_literal(information_schema.database) }} as table_database,
      n.nspname as table_schema,
      c.relname as table_name,
      case c.relkind when 'v' then 'VIEW' when 'm' then 'MATERIALIZED VIEW' else 'BASE TABLE' end as table_type,
      on_table.description as table_comment,
      a.attname as column_name,
      a.attnum as column_index,
      format_type(a.atttypid, a.atttypmod) as column_type,
      on_column.description as column_comment,
      pg_get_userbyid(c.relowner) as table_owner
    from pg_catalog.pg_class c
    join pg_catalog.pg_namespace n on n.oid = c.relnamespace
    join pg_catalog.pg_attribute a on a.attrelid = c.oid and a.attnum > 0 and not a.attisdropped
    left join pg_catalog.pg_description on_table
      on (on_table.classoid, on_table.objoid, on_table.objsubid) = (c.tableoid, c.oid, 0)
    left join pg_catalog.pg_description on_column
      on (on_column.classoid, on_column.objoid, on_column.objsubid) = (c.tableoid, c.oid, a.attnum)
    where c.relkind in ('r', 'p', 'f', 'v', 'm')
      and c.relpersistence != 't'
      and {{ sluice_catalog_filter(relations, 'n.nspname', 'c.relname') }}
    order by n.nspname, c.relname, a.attnum
  {%- endcall %}
  {{ return(load_result('catalog').table) }}
{% endmacro %}
