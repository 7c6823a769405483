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
  {% set key = "('x" ~ local_md5((relation.schema ~ '.' ~ relation.identifier) | lower)[:16] ~ "')::bit(64)::bigint" %}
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
    left join (
      select relname, case relkind when 'v' then 'view' when 'm' then 'materialized_view' else 'table' end as relkind
      from pg_catalog.pg_class
      where relname in ({% for name in names %}{{ sluice_literal(name) }}{{ ', ' if not loop.last }}{% endfor %})
        and relnamespace = to_regnamespace({{ sluice_literal(adapter.quote(relation.schema)) }})
        and relkind in ('r', 'p', 'v', 'm')
    ) as found on true
{% endmacro %}
