{#
  A view that no longer fits is still bound to the backup after a swap. If the run is about to rebuild
  it, it stays there until then, which saves the views above it. Any other is dropped.
#}

{#
  Returns what to drop after the commit. The warnings come before it, so that as errors they undo the
  swap. Only its owner can drop a view by itself, so another's takes the whole backup.
#}
{% macro sluice_settle_unmoved(views, backup) %}
  {% set waiting, misfits = [], [] %}
  {% for view in views if view.direct %}
    {% do (waiting if sluice_is_rebuilt_later(view) else misfits).append(view) %}
  {% endfor %}
  {% if not waiting or misfits | rejectattr('owned') | list %}
    {% do sluice_announce_drops(views) %}
    {{ return([backup]) }}
  {% endif %}

  {% set doomed = misfits | map(attribute='id') | list %}
  {% for _ in views %}
    {% set count = doomed | length %}
    {% for view in views if view.id not in doomed and view.inputs | select('in', doomed) | list %}
      {% do doomed.append(view.id) %}
    {% endfor %}
    {% if doomed | length == count %}{% break %}{% endif %}
  {% endfor %}
  {% do sluice_announce_drops(views | selectattr('id', 'in', doomed) | list) %}
  {% for view in waiting if view.id not in doomed %}
    {% do log(view.label ~ ' reads the old ' ~ this.render() ~ ' until this run rebuilds it', info=true) %}
  {% endfor %}
  {% set relations = [] %}
  {% for view in misfits %}
    {% do relations.append(sluice_described_relation(view)) %}
  {% endfor %}
  {{ return(relations) }}
{% endmacro %}

{# Whether a view belongs to a selected model that waits for this node, and is always built afresh. #}
{% macro sluice_is_rebuilt_later(view) %}
  {% set ancestors, pending = {}, [] %}
  {% for id in (selected_resources if flags.WHICH in ['run', 'build'] else []) %}
    {% set node = graph.nodes.get(id) %}
    {% if node and node.resource_type == 'model' and node.config.materialized in ['view', 'table']
      and (node.schema, node.alias) == (view.schema, view.name) %}
      {% do pending.append(node) %}
    {% endif %}
  {% endfor %}
  {% for _ in graph.nodes %}
    {% if not pending %}{% break %}{% endif %}
    {% for id in pending.pop().depends_on.get('nodes', []) if id in graph.nodes and id not in ancestors %}
      {% do ancestors.update({id: true}) %}
      {% do pending.append(graph.nodes[id]) %}
    {% endfor %}
  {% endfor %}
  {{ return(model.unique_id in ancestors) }}
{% endmacro %}

{% macro sluice_announce_drops(views, reason='it reads a view that is dropped') %}
  {% for view in views %}
    {% do exceptions.warn_as('ViewDropped', 'Rebuilding ' ~ this.render() ~ ' drops the ' ~ view.type | replace('_', ' ')
      ~ ' ' ~ view.label ~ ': ' ~ (view.reason or reason) ~ '. Build it again, or have its owner create it again.') %}
  {% endfor %}
  {% for view in views %}
    {% do adapter.cache_dropped(sluice_described_relation(view)) %}
  {% endfor %}
{% endmacro %}

{% macro postgres__sluice_announce_leftover(backup) %}
  {% set query = 'select ' ~ sluice_bound_views_sql('array[' ~ sluice_oid(backup) ~ '::oid]') %}
  {% do sluice_announce_drops(sluice_fetch_json(query, auto_begin=false), 'an earlier run left it on the old rows') %}
{% endmacro %}

{# The last view to leave a backup drops it. #}
{% macro sluice_drop_unread_backups(backups) %}
  {% for backup in backups %}
    {% if not sluice_fetch_json('select ' ~ sluice_bound_views_sql('array[' ~ backup.id ~ '::oid]'), auto_begin=false) %}
      {% do adapter.drop_relation(sluice_described_relation(backup)) %}
    {% endif %}
  {% endfor %}
{% endmacro %}

{# JSON text that describes the views that read the oids in `spent`, directly or through others. #}
{% macro sluice_bound_views_sql(spent, reasons="'{}'::jsonb") -%}
  (with recursive reach(id) as (select unnest({{ spent }}) union select reader from reach join {{ sluice_view_inputs() }} v on input = id)
    select coalesce(json_agg(described order by not direct, label), '[]')::text from (
      select {{ sluice_description_columns() }}, {{ reasons }} ->> id::text as reason,
        pg_has_role(relowner, 'usage') and has_schema_privilege(relnamespace, 'usage') as owned, inputs, inputs && {{ spent }} as direct
      from reach join pg_class c on c.oid = id join pg_namespace n on n.oid = relnamespace,
        lateral (select array(select distinct input from {{ sluice_view_inputs() }} v where reader = id) as inputs) i
      where id <> all({{ spent }}) and {{ sluice_is_lasting() }}) described)
{%- endmacro %}

{# JSON that describes the backups on which a view was left, and those on which they were. #}
{% macro sluice_backups_read_sql(view) -%}
  (with recursive reach(id, depth) as (
      select {{ sluice_oid(view) }}::oid, 0 union
      select input, 1 from reach join {{ sluice_view_inputs() }} v on reader = id join pg_class c on c.oid = input where relname ~ '__dbt_backup$')
    select json_agg(described) from (
      select {{ sluice_description_columns() }} from reach join pg_class c on c.oid = id join pg_namespace n on n.oid = relnamespace where depth > 0) described)
{%- endmacro %}

{% macro sluice_description_columns() -%}
  id, nspname as schema, relname as name, format('%I.%I', nspname, relname) as label,
  case relkind when 'm' then 'materialized_view' when 'v' then 'view' else 'table' end as type
{%- endmacro %}

{% macro sluice_described_relation(described) %}
  {{ return(api.Relation.create(this.database, described.schema, described.name, type=described.type).quote(true, true, true)) }}
{% endmacro %}
