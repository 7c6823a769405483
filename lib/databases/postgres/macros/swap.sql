{#
  A Postgres view is bound to the relations that it reads, and not to their names. So a swap has two
  halves in one transaction: it notes the readers' queries before the old relation loses its name,
  and declares them again once the new one is finished.
#}

{# The blocks need PL/pgSQL and Postgres's own catalog, so an adapter that inherits must opt in. #}
{% macro postgres__sluice_keeps_readers() %}
  {{ return(adapter.type() == 'postgres' and config.get('keep_views') is not false) }}
{% endmacro %}

{% macro postgres__sluice_hand_over(existing, backup, staged) %}
  {% set hold = sluice_hold_readers_sql(existing, staged) %}
  {% set moves = [(existing, backup)] + ([(staged, existing)] if staged else []) %}
  {% set noted = "current_setting('sluice.readers')" %}
  {% if sluice_is_overridden('rename_relation') %}
    {% set readers = sluice_fetch_json(hold, noted) %}
    {% for from_relation, to_relation in moves %}
      {% do rename_relation(from_relation, to_relation) %}
    {% endfor %}
  {% else %}
    {% set script %}
      {{- hold }}
      {%- for from_relation, to_relation in moves %}
      alter table {{ 'if exists ' if loop.first }}{{ from_relation.render() }} rename to {{ adapter.quote_as_configured(to_relation.identifier, 'identifier') }};
      {%- endfor %}
    {%- endset %}
    {% if staged and not sluice_readers_must_wait() %}
      {{ return(sluice_move_readers(script, noted, backup)) }}
    {% endif %}
    {% set readers = sluice_fetch_json(script, noted) %}
  {% endif %}
  {% if readers %}
    {% do store_result('sluice_readers', response={'readers': readers, 'backup': backup}) %}
  {% endif %}
{% endmacro %}

{#
  A post-hook may add a column that a view needs, or retype one, which a view would prevent. And the
  owner of a materialized view needs the grants to fill it. But no reader may be left on the old
  relation when something commits early.
#}
{% macro sluice_readers_must_wait() %}
  {% set hooks = post_hooks | selectattr('transaction') | map(attribute='sql') | list %}
  {% set commits_early = target.get('autocommit') or modules.re.search('(?i)\\bcommit\\b', hooks | join(' ')) %}
  {{ return((hooks or config.get('grants')) and not commits_early) }}
{% endmacro %}

{% macro postgres__sluice_finish_hand_over() %}
  {% set waiting = load_result('sluice_readers') %}
  {% if waiting %}
    {% do sluice_move_readers('', sluice_dollar_quote(tojson(waiting.response.readers), 'readers'), waiting.response.backup) %}
  {% endif %}
{% endmacro %}

{# What stays on the backup goes with it. The warnings come before the commit, so that as errors they undo the swap. #}
{% macro sluice_move_readers(script, readers_sql, backup) %}
  {% set lost = sluice_fetch_json(script ~ sluice_move_readers_sql(readers_sql, backup), "current_setting('sluice.lost')") %}
  {% for view in lost %}
    {% do exceptions.warn_as('ViewDropped', 'Rebuilding ' ~ this.render() ~ ' drops the ' ~ view.kind ~ ' ' ~ view.label
      ~ ': ' ~ view.reason ~ '. Build it again, or have its owner create it again.') %}
  {% endfor %}
  {% for view in lost %}
    {% do adapter.cache_dropped(api.Relation.create(this.database, view.schema, view.name)) %}
  {% endfor %}
{% endmacro %}

{# A `do` block returns nothing, so it leaves its answer in a setting of the transaction. #}
{% macro sluice_fetch_json(script, expression) %}
  {% call statement('sluice_swap', fetch_result=true) -%}
    {{ script }}
    select {{ expression }}
  {%- endcall %}
  {{ return(fromjson(load_result('sluice_swap').table.rows[0][0])) }}
{% endmacro %}

{# The oid of a relation, or null. #}
{% macro sluice_oid(relation) -%}
  to_regclass({{ sluice_literal(relation.include(database=false).render()) }})
{%- endmacro %}

{# A subquery of which view reads which relation. #}
{% macro sluice_view_inputs() -%}
  (select w.ev_class as reader, d.refobjid as input from pg_depend d join pg_rewrite w on w.oid = d.objid
    where d.classid = 'pg_rewrite'::regclass and d.refclassid = 'pg_class'::regclass and w.ev_type = '1' and w.ev_class <> d.refobjid)
{%- endmacro %}

{# Whether the row `c` of pg_class is more than the leftover of a swap or of a session. #}
{% macro sluice_is_lasting() -%}
  c.relpersistence <> 't' and c.relname !~ '__dbt_(backup|tmp)$'
{%- endmacro %}

{# An index's name is unique in its schema, and a post-hook may be about to use it again. #}
{% macro sluice_free_index_names(owner) -%}
  for spent_index in select indexrelid from pg_index where indrelid = {{ owner }} loop
    execute format('alter index %s rename to %I', spent_index::regclass, 'sluice_' || spent_index || '__dbt_backup');
  end loop;
{%- endmacro %}

{#
  Whether a materialized view was made again from its old query when an input was rebuilt. dbt would
  have dropped it then, so its model's next run must take up the present query.
#}
{% macro postgres__sluice_was_carried_over(relation) %}
  {% set marked %}
    select from pg_catalog.pg_rewrite
    where ev_class = {{ sluice_oid(relation) }} and obj_description(oid, 'pg_rewrite') = {{ sluice_carried_mark() }}
  {% endset %}
  {{ return(adapter.type() == 'postgres' and run_query('select exists (' ~ marked ~ ')').rows[0][0]) }}
{% endmacro %}

{% macro sluice_carried_mark() -%}
  'Carried over by Sluice when an input was rebuilt'
{%- endmacro %}
