{% macro postgres__get_columns_in_relation(relation) %}
  {{ return(sluice_read_columns(relation, castable=false)) }}
{% endmacro %}

{% macro postgres__get_columns_for_unit_tests(relation) %}
  {{ return(sluice_read_columns(relation, castable=true)) }}
{% endmacro %}

{#
  Gives what information_schema.columns would, without planning that view on every call. The view
  leaves out materialized views, and calls some types ARRAY or USER-DEFINED. With `castable`, neither
  happens, because fixtures need types that a cast accepts.
#}
{% macro sluice_read_columns(relation, castable) %}
  {% do sluice_verify_database(relation.database) %}
  {% call statement('get_columns_in_relation', fetch_result=true, auto_begin=false) -%}
    select
      a.attname as column_name,
      case
        when t.typelem != 0 and t.typlen = -1 then {{ 'format_type(t.oid, null)' if castable else "'ARRAY'" }}
        {%- if not castable %}
        when t.typnamespace != 'pg_catalog'::regnamespace then 'USER-DEFINED'
        {%- endif %}
        else format_type(t.oid, null)
      end as data_type,
      case
        when t.typname in ('varchar', 'bpchar') then modifier - 4
        when t.typname in ('bit', 'varbit') then modifier
      end as character_maximum_length,
      case t.typname
        when 'int2' then 16 when 'int4' then 32 when 'int8' then 64 when 'float4' then 24 when 'float8' then 53
        when 'numeric' then (modifier - 4) >> 16
      end as numeric_precision,
      case
        when t.typname in ('int2', 'int4', 'int8') then 0
        when t.typname = 'numeric' then (modifier - 4) & 65535
      end as numeric_scale
    from pg_catalog.pg_attribute a
    join pg_catalog.pg_type declared on declared.oid = a.atttypid
    join pg_catalog.pg_type t on t.oid = coalesce(nullif(declared.typbasetype, 0), declared.oid)
    cross join nullif(greatest(a.atttypmod, declared.typtypmod), -1) as modifier
    where a.attrelid = any(array(
        select oid from pg_catalog.pg_class
        where relname = {{ sluice_literal(relation.identifier) }}
          and relkind in ('r', 'p', 'f', 'v'{{ ", 'm'" if castable }})
        {%- if relation.schema %}
          and relnamespace = (select oid from pg_catalog.pg_namespace where nspname = {{ sluice_literal(relation.schema) }})
        {%- else %}
          and not pg_is_other_temp_schema(relnamespace)
        {%- endif %}
      ))
      and a.attnum > 0
      and not a.attisdropped
      and has_column_privilege(a.attrelid, a.attnum, 'select, insert, update, references')
    order by a.attnum
  {%- endcall %}
  {{ return(sql_convert_columns_in_relation(load_result('get_columns_in_relation').table)) }}
{% endmacro %}

{# The types in full, by column name. The listing above drops precisions, and the names of arrays and enums. #}
{% macro postgres__sluice_exact_types(relation) %}
  {% set query -%}
    select attname, format_type(atttypid, atttypmod)
    from pg_catalog.pg_attribute
    where attrelid = to_regclass({{ sluice_literal(relation.include(database=false).render()) }})
      and attnum > 0 and not attisdropped
  {%- endset %}
  {% set types = {} %}
  {% for name, type in run_query(query) %}
    {% do types.update({name: type}) %}
  {% endfor %}
  {{ return(types) }}
{% endmacro %}

{# A cast to a type with a length would cut longer values short, where assigning them fails. #}
{% macro postgres__sluice_converted_value(column, type) %}
  {{ return(column if modules.re.match('(?i)(var|bp)?char|bit', type) and '[' not in type else 'cast(' ~ column ~ ' as ' ~ type ~ ')') }}
{% endmacro %}
