{# A connection reaches one database only. #}
{% macro sluice_verify_database(database) %}
  {{ return(adapter.verify_database(database) if database else '') }}
{% endmacro %}

{% macro postgres__create_schema(relation) %}
  {% do sluice_verify_database(relation.database) %}
  {% call statement('create_schema') -%}
    create schema if not exists {{ relation.without_identifier().include(database=false) }}
  {%- endcall %}
{% endmacro %}

{% macro postgres__drop_schema(relation) %}
  {% do sluice_verify_database(relation.database) %}
  {% call statement('drop_schema') -%}
    drop schema if exists {{ relation.without_identifier().include(database=false) }} cascade
  {%- endcall %}
{% endmacro %}

{% macro postgres__information_schema_name(database) %}
  {% do sluice_verify_database(database) %}
  {{ return('information_schema') }}
{% endmacro %}

{% macro postgres__list_schemas(database) %}
  {% do sluice_verify_database(database) %}
  {{ return(run_query('select nspname from pg_catalog.pg_namespace')) }}
{% endmacro %}

{% macro postgres__check_schema_exists(information_schema, schema) %}
  {% do sluice_verify_database(information_schema.database) %}
  {{ return(run_query('select count(*) from pg_catalog.pg_namespace where nspname = ' ~ sluice_literal(schema))) }}
{% endmacro %}
