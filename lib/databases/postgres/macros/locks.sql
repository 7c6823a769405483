{#
  Tries the lock for building `relation`, and lists which of `names` exist beside it. Each row holds
  whether the lock was taken, a name and its type. Returns none for PGlite, which has no host
  and takes one run at a time.

  The lock belongs to the transaction, so a pooler cannot part it from its holder. After a wait the
  transaction begins anew, so that its snapshot and its `now()` come after the other run's commit.
#}
{% macro postgres__sluice_lock_sql(relation, names, wait, alone) %}
  {% if not target.host %}
    {{ return(none) }}
  {% endif %}
  {% set key = sluice_lock_key(relation) %}
  {% if wait %}
    select pg_advisory_xact_lock_shared({{ key }}); rollback; begin;
  {% elif target.autocommit %}
    begin;
  {% endif %}
  {% if alone %}
    set local idle_in_transaction_session_timeout = 0;
  {% endif %}
    select set_config('sluice.has_lock', pg_try_advisory_xact_lock({{ key }})::text, true);
    select current_setting('sluice.has_lock')::boolean, relname, relkind
    from (values (1)) as always
    left join ({{ sluice_named_relations_sql(relation, names) }}) as found on true
{% endmacro %}

{#
  A statement that fails unless it gets the lock at once, and finds just what the run believes to
  exist. `types` has the type of each name, or none.
#}
{% macro postgres__sluice_lock_guard_sql(relation, types) %}
  {% if not target.host %}
    {{ return(none) }}
  {% endif %}
  {% set block %}
    begin
      if not pg_try_advisory_xact_lock({{ sluice_lock_key(relation) }}) then
        raise 'another run is building this relation';
      end if;
      if (select coalesce(jsonb_object_agg(relname, relkind), '{}') from ({{ sluice_named_relations_sql(relation, types) }}) as found)
        <> jsonb_strip_nulls({{ sluice_literal(tojson(types)) }}) then
        raise 'another run has changed this relation';
      end if;
    end
  {% endset %}
  do {{ sluice_dollar_quote(block, 'lock') }}
{% endmacro %}

{% macro sluice_lock_key(relation) -%}
  ('x{{ local_md5((relation.schema ~ '.' ~ relation.identifier) | lower)[:16] }}')::bit(64)::bigint
{%- endmacro %}

{% macro sluice_named_relations_sql(relation, names) %}
      select relname, case relkind when 'v' then 'view' when 'm' then 'materialized_view' else 'table' end as relkind
      from pg_catalog.pg_class
      where relname in ({% for name in names %}{{ sluice_literal(name) }}{{ ', ' if not loop.last }}{% endfor %})
        and relnamespace = to_regnamespace({{ sluice_literal(adapter.quote(relation.schema)) }})
        and relkind in ('r', 'p', 'v', 'm')
{%- endmacro %}
