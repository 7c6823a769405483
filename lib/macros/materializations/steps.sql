{# The steps that materializations share. #}

{% macro sluice_run_pre_hooks() %}
  {% do run_hooks(pre_hooks, inside_transaction=false) %}
  {% do run_hooks(pre_hooks, inside_transaction=true) %}
{% endmacro %}

{# Runs before the node's transaction begins. #}
{% macro sluice_prepare_build(relation) %}
  {{ return(adapter.dispatch('sluice_prepare_build', 'dbt')(relation)) }}
{% endmacro %}

{% macro default__sluice_prepare_build(relation) %}
  {# An interrupted run can leave these behind. #}
  {% do drop_relation_if_exists(load_cached_relation(make_intermediate_relation(relation))) %}
  {% set backup = load_cached_relation(make_backup_relation(relation, relation.type)) %}
  {% if backup and sluice_keeps_readers() %}
    {% do sluice_announce_leftover(backup) %}
  {% endif %}
  {% do drop_relation_if_exists(backup) %}
{% endmacro %}

{#
  Builds the node's query as `relation`, in the place of whatever has that name. Returns the
  relations to drop once the transaction is committed.
#}
{% macro sluice_replace_relation(relation) %}
  {{ return(adapter.dispatch('sluice_replace_relation', 'dbt')(relation)) }}
{% endmacro %}

{% macro default__sluice_replace_relation(relation) %}
  {% set staged = make_intermediate_relation(relation) if load_cached_relation(relation) else relation %}
  {% do sluice_create_relation(staged) %}
  {% if relation.is_table %}
    {% do create_indexes(staged) %}
  {% endif %}
  {{ return([] if staged == relation else sluice_swap_relation(staged, relation)) }}
{% endmacro %}

{% macro sluice_create_relation(relation) %}
  {% call statement('main') %}{{ sluice_create_sql(relation) }}{% endcall %}
{% endmacro %}

{% macro sluice_create_sql(relation) -%}
  {{ get_create_view_as_sql(relation, sql) if relation.is_view
    else get_create_materialized_view_as_sql(relation, sql) if relation.is_materialized_view
    else get_create_table_as_sql(false, relation, sql) }}
{%- endmacro %}

{# Both renames are in one transaction, so readers never find the relation missing. #}
{% macro sluice_swap_relation(staged, relation) %}
  {# Looked up again: a view goes when a relation that it reads is dropped. #}
  {% set existing = load_cached_relation(relation) %}
  {% if existing and sluice_keeps_readers() %}
    {{ return([sluice_hand_over(existing, staged)]) }}
  {% endif %}
  {% set backups = [make_backup_relation(relation, existing.type)] if existing else [] %}
  {% if existing %}
    {% do adapter.rename_relation(existing, backups[0]) %}
  {% endif %}
  {% do adapter.rename_relation(staged, relation) %}
  {{ return(backups) }}
{% endmacro %}

{% macro sluice_apply_grants_and_docs(relation, existing_relation, replaced) %}
  {% do apply_grants(relation, config.get('grants'), should_revoke(existing_relation, full_refresh_mode=replaced)) %}
  {% do persist_docs(relation, model) %}
{% endmacro %}

{% macro sluice_commit(spent_relations=[]) %}
  {% do adapter.dispatch('sluice_commit_and_drop', 'dbt')(spent_relations) %}
  {% do run_hooks(post_hooks, inside_transaction=false) %}
{% endmacro %}

{# Drops wait for the commit: they cascade, and would deadlock with other nodes while locks are held. #}
{% macro default__sluice_commit_and_drop(spent_relations) %}
  {% do adapter.commit() %}
  {% for relation in spent_relations %}
    {% do adapter.drop_relation(relation) %}
  {% endfor %}
{% endmacro %}
