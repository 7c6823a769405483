{# The catalog's query comes in parts, since projects override one and call the others. #}

{% macro snowflake__get_catalog(information_schema, schemas) %}
  {{ return(sluice_snowflake_catalog(information_schema, snowflake__get_catalog_schemas_where_clause_sql(schemas))) }}
{% endmacro %}

{% macro snowflake__get_catalog_relations(information_schema, relations) %}
  {{ return(sluice_snowflake_catalog(information_schema, snowflake__get_catalog_relations_where_clause_sql(relations))) }}
{% endmacro %}

{% macro sluice_snowflake_catalog(information_schema, where_clause) %}
  {% set rows = [] %}
  {% for row in run_query('with tables as (' ~ snowflake__get_catalog_tables_sql(information_schema) ~ ' ' ~ where_clause
    ~ '),\ncolumns as (' ~ snowflake__get_catalog_columns_sql(information_schema) ~ ' ' ~ where_clause
    ~ ')\n' ~ snowflake__get_catalog_results_sql()) %}
    {# With QUOTED_IDENTIFIERS_IGNORE_CASE, even quoted names come in upper case. #}
    {% do rows.append(dict(zip(row.keys() | map('lower'), row.values()))) %}
  {% endfor %}
  {{ return(rows) }}
{% endmacro %}

{% macro snowflake__get_catalog_tables_sql(information_schema) %}
  {%- set statistics = [
    ('clustering_key', 'Clustering Key', 'What the table is clustered by', 'clustering_key', 'clustering_key is not null'),
    ('row_count', 'Row Count', 'About how many rows the table has', 'row_count', 'row_count is not null'),
    ('bytes', 'Approximate Size', 'The bytes that a scan of the table reads', 'bytes', 'bytes is not null'),
    ('last_modified', 'Last Modified', 'When the table or its rows last changed',
      "to_varchar(convert_timezone('UTC', last_altered), 'YYYY-MM-DD HH24:MI') || 'UTC'",
      "last_altered is not null and table_type in ('BASE TABLE', 'INTERACTIVE TABLE')"),
  ] %}
  select
    table_catalog as "table_database", table_schema as "table_schema", table_name as "table_name",
  {%- for id, label, description, value, applies in statistics %}
    '{{ label }}' as "stats:{{ id }}:label", '{{ description }}' as "stats:{{ id }}:description",
    {{ value }} as "stats:{{ id }}:value", ({{ applies }}) as "stats:{{ id }}:include",
  {%- endfor %}
    iff(is_dynamic = 'YES' and table_type = 'BASE TABLE', 'DYNAMIC TABLE', table_type) as "table_type",
    comment as "table_comment", table_owner as "table_owner"
  from {{ information_schema }}.tables
{% endmacro %}

{% macro snowflake__get_catalog_columns_sql(information_schema) %}
  select
    table_catalog as "table_database", table_schema as "table_schema", table_name as "table_name",
    column_name as "column_name", ordinal_position as "column_index", data_type as "column_type",
    nullif(comment, '') as "column_comment"
  from {{ information_schema }}.columns
{% endmacro %}

{% macro snowflake__get_catalog_results_sql() %}
  select * from tables join columns using ("table_database", "table_schema", "table_name") order by "column_index"
{% endmacro %}

{% macro snowflake__get_catalog_schemas_where_clause_sql(schemas) %}
  {% set whole_schemas = [] %}
  {% for schema in schemas %}
    {% do whole_schemas.append({'schema': schema, 'identifier': none}) %}
  {% endfor %}
  {{ return(snowflake__get_catalog_relations_where_clause_sql(whole_schemas)) }}
{% endmacro %}

{# The exact condition hides the names behind functions, so a plain one comes first for Snowflake to narrow its search by. #}
{% macro snowflake__get_catalog_relations_where_clause_sql(relations) -%}
  where ({% for schema in relations | map(attribute='schema') | unique -%}
    table_schema ilike {{ sluice_literal(schema) }}{{ ' or ' if not loop.last }}
  {%- endfor %})
  and {{ sluice_catalog_filter(relations, 'table_schema', 'table_name') }}
{%- endmacro %}
