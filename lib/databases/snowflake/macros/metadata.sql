{# `show` needs no running warehouse, but gives at most one page of rows. This follows the pages by name. #}
{% macro sluice_snowflake_show_all(command, page_size=10000) %}
  {% set rows = [] %}
  {% for _ in range(100000) %}
    {% set page = run_query(command ~ ' limit ' ~ page_size
      ~ (' from ' ~ sluice_literal(rows[-1].get('name') or rows[-1].get('NAME')) if rows else '')).rows %}
    {% do rows.extend(page) %}
    {% if page | length < page_size %}
      {{ return(rows) }}
    {% endif %}
  {% endfor %}
{% endmacro %}

{% macro snowflake__list_schemas(database) %}
  {{ return(sluice_snowflake_show_all('show terse schemas in database ' ~ database)) }}
{% endmacro %}

{% macro snowflake__list_relations_without_caching(schema_relation, max_iter=10000, max_results_per_iter=10000) %}
  {{ return(sluice_snowflake_show_all('show objects in ' ~ schema_relation, max_results_per_iter)) }}
{% endmacro %}

{% macro snowflake__list_function_relations_without_caching(schema_relation) %}
  {{ return(run_query('show user functions in ' ~ schema_relation)) }}
{% endmacro %}

{% macro snowflake__show_object_metadata(relation) %}
  {{ return(run_query('show objects in ' ~ relation.without_identifier() ~ ' starts with ' ~ sluice_literal(relation.identifier) ~ ' limit 1')) }}
{% endmacro %}

{% macro snowflake__check_schema_exists(information_schema, schema) %}
  {{ return(run_query('select count(*) from ' ~ information_schema ~ '.schemata where upper(schema_name) = upper('
    ~ sluice_literal(schema) ~ ') and upper(catalog_name) = upper(' ~ sluice_literal(information_schema.database | trim('"')) ~ ')')) }}
{% endmacro %}

{% macro snowflake__get_relation_last_modified(information_schema, relations) %}
  {% call statement('last_modified', fetch_result=true) -%}
    select table_schema as "schema", table_name as "identifier", last_altered as "last_modified",
      {{ current_timestamp() }} as "snapshotted_at"
    from {{ information_schema }}.tables
    {{ snowflake__get_catalog_relations_where_clause_sql(relations) }}
  {%- endcall %}
  {{ return(load_result('last_modified')) }}
{% endmacro %}
