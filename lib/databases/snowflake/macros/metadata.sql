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

{% macro snowflake__check_schema_exists(information_schema, schema) %}
  {{ return(run_query('select count(*) from ' ~ information_schema ~ '.schemata where upper(schema_name) = upper('
    ~ sluice_literal(schema) ~ ') and upper(catalog_name) = upper(' ~ sluice_literal(information_schema.database | trim('"')) ~ ')')) }}
{% endmacro %}

{% macro snowflake__get_relation_last_modified(information_schema, relations) %}
  {% call statement('last_modified', fetch_result=true) -%}
    select table_schema as "schema", table_name as "identifier", last_altered as "last_modified",
      {{ current_timestamp() }} as "snapshotted_at"
    from {{ information_schema }}.tables
    where {{ sluice_snowflake_catalog_filter(relations) }}
  {%- endcall %}
  {{ return(load_result('last_modified')) }}
{% endmacro %}

{% macro snowflake__get_catalog(information_schema, schemas) %}
  {% set relations = [] %}
  {% for schema in schemas %}
    {% do relations.append({'schema': schema, 'identifier': none}) %}
  {% endfor %}
  {{ return(snowflake__get_catalog_relations(information_schema, relations)) }}
{% endmacro %}

{% macro snowflake__get_catalog_relations(information_schema, relations) %}
  {% set statistics = [
    ('clustering_key', 'Clustering Key', 'What the table is clustered by', 't.clustering_key', 't.clustering_key is not null'),
    ('row_count', 'Row Count', 'About how many rows the table has', 't.row_count', 't.row_count is not null'),
    ('bytes', 'Approximate Size', 'The bytes that a scan of the table reads', 't.bytes', 't.bytes is not null'),
    ('last_modified', 'Last Modified', 'When the table or its rows last changed',
      "to_varchar(convert_timezone('UTC', t.last_altered), 'YYYY-MM-DD HH24:MI') || 'UTC'",
      "t.last_altered is not null and t.table_type in ('BASE TABLE', 'INTERACTIVE TABLE')"),
  ] %}
  {% set query %}
    select
      t.table_catalog as "table_database", t.table_schema as "table_schema", t.table_name as "table_name",
      iff(t.is_dynamic = 'YES' and t.table_type = 'BASE TABLE', 'DYNAMIC TABLE', t.table_type) as "table_type",
      t.comment as "table_comment", t.table_owner as "table_owner",
    {%- for id, label, description, value, applies in statistics %}
      '{{ label }}' as "stats:{{ id }}:label", '{{ description }}' as "stats:{{ id }}:description",
      {{ value }} as "stats:{{ id }}:value", ({{ applies }}) as "stats:{{ id }}:include",
    {%- endfor %}
      c.column_name as "column_name", c.ordinal_position as "column_index",
      c.data_type as "column_type", nullif(c.comment, '') as "column_comment"
    from (select * from {{ information_schema }}.tables where {{ sluice_snowflake_catalog_filter(relations) }}) t
    join (select * from {{ information_schema }}.columns where {{ sluice_snowflake_catalog_filter(relations) }}) c
      on c.table_catalog = t.table_catalog and c.table_schema = t.table_schema and c.table_name = t.table_name
    order by c.ordinal_position
  {% endset %}
  {% set rows = [] %}
  {% for row in run_query(query) %}
    {# With QUOTED_IDENTIFIERS_IGNORE_CASE, even these names come in upper case. #}
    {% do rows.append(dict(zip(row.keys() | map('lower'), row.values()))) %}
  {% endfor %}
  {{ return(rows) }}
{% endmacro %}

{# Snowflake can narrow its search of the information schema by `ilike`, but not by a function of the name. #}
{% macro sluice_snowflake_catalog_filter(relations) -%}
  table_schema ilike any ({% for schema in relations | map(attribute='schema') | unique %}{{ sluice_literal(schema) }}{{ ', ' if not loop.last }}{% endfor %})
  and {{ sluice_catalog_filter(relations, 'table_schema', 'table_name') }}
{%- endmacro %}
