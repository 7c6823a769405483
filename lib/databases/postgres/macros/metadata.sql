{% macro postgres__list_relations_without_caching(schema_relation) %}
  {% call statement('list_relations_without_caching', fetch_result=true, auto_begin=false) -%}
    select {{ sluice_literal(schema_relation.database) }} as database, object.name, n.nspname as schema, object.type
    from pg_catalog.pg_namespace n
    cross join lateral (
      select relname as name, case relkind when 'v' then 'view' when 'm' then 'materialized_view' else 'table' end as type
      from pg_catalog.pg_class
      where relnamespace = n.oid and relkind in ('r', 'p', 'v', 'm')
      union all
      select distinct proname, 'function' from pg_catalog.pg_proc where pronamespace = n.oid
    ) object
    where lower(n.nspname) = lower({{ sluice_literal(schema_relation.schema) }})
  {%- endcall %}
  {{ return(load_result('list_relations_without_caching').table) }}
{% endmacro %}

{# Which views read which relations, and so go when those are dropped. #}
{% macro postgres__get_relations() %}
  {% call statement('relations', fetch_result=true, auto_begin=false) -%}
    select distinct
      reader_schema.nspname as dependent_schema,
      reader.relname as dependent_name,
      input_schema.nspname as referenced_schema,
      input.relname as referenced_name
    from pg_catalog.pg_rewrite definition
    join pg_catalog.pg_depend link
      on link.classid = 'pg_catalog.pg_rewrite'::regclass and link.objid = definition.oid
      and link.refclassid = 'pg_catalog.pg_class'::regclass and link.refobjid != definition.ev_class
    join pg_catalog.pg_class reader on reader.oid = definition.ev_class
    join pg_catalog.pg_class input on input.oid = link.refobjid
    join pg_catalog.pg_namespace reader_schema on reader_schema.oid = reader.relnamespace
    join pg_catalog.pg_namespace input_schema on input_schema.oid = input.relnamespace
    where definition.ev_type = '1' and input_schema.nspname !~ '^(pg_|information_schema$)'
  {%- endcall %}
  {{ return(load_result('relations').table) }}
{% endmacro %}

{% macro postgres_get_relations() %}
  {{ return(postgres__get_relations()) }}
{% endmacro %}

{% macro postgres__get_show_grant_sql(relation) %}
    select grantee, privilege_type
    from {{ relation.information_schema('role_table_grants') }}
    where grantor = current_role
      and grantee != current_role
      and table_schema = {{ sluice_literal(relation.schema) }}
      and table_name = {{ sluice_literal(relation.identifier) }}
{% endmacro %}

{% macro postgres__copy_grants() %}
  {{ return(false) }}
{% endmacro %}
