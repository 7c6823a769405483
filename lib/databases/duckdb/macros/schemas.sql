{# Names are compared as DuckDB resolves them, whatever their case. #}
{% macro sluice_is_named(column, name) -%}
  lower({{ column }}) = lower({{ sluice_literal(name) }})
{%- endmacro %}

{% macro duckdb__create_schema(relation) %}
  {% set kinds = run_query('select type from duckdb_databases() where ' ~ sluice_is_named('database_name', relation.database)) %}
  {% if not (kinds | length and kinds[0][0] == 'sqlite') %}
    {% do dbt.default__create_schema(relation) %}
  {% elif relation.schema != 'main' %}
    {% do exceptions.raise_compiler_error('Cannot create the schema "' ~ relation.schema ~ '" in the SQLite database "'
      ~ relation.database ~ '", whose only schema is "main"') %}
  {% endif %}
{% endmacro %}

{% macro duckdb__drop_schema(relation) %}
  {% do dbt.default__drop_schema(relation) %}
{% endmacro %}

{% macro duckdb__list_schemas(database) %}
  {% set query -%}
    select schema_name from system.information_schema.schemata
    {%- if database %} where {{ sluice_is_named('catalog_name', database | trim('"')) }}{% endif %}
  {%- endset %}
  {{ return(run_query(query)) }}
{% endmacro %}

{% macro duckdb__check_schema_exists(information_schema, schema) %}
  {% set query -%}
    select count(*) from system.information_schema.schemata
    where {{ sluice_is_named('schema_name', schema) }}
    {%- if information_schema.database %} and {{ sluice_is_named('catalog_name', information_schema.database) }}{% endif %}
  {%- endset %}
  {{ return(run_query(query)) }}
{% endmacro %}

{% macro duckdb__list_relations_without_caching(schema_relation) %}
  {% call statement('list_relations_without_caching', fetch_result=true, auto_begin=false) -%}
    select
      {{ sluice_literal(schema_relation.database) }} as database,
      table_name as name,
      table_schema as schema,
      case table_type when 'VIEW' then 'view' else 'table' end as type
    from system.information_schema.tables
    where {{ sluice_is_named('table_schema', schema_relation.schema) }}
      and {{ sluice_is_named('table_catalog', schema_relation.database) }}
  {%- endcall %}
  {{ return(load_result('list_relations_without_caching').table) }}
{% endmacro %}
