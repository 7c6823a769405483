{% materialization materialized_view, default %}
  {% set relation = this.incorporate(type='materialized_view') %}
  {% set existing = load_cached_relation(this) %}
  {% if existing and (sluice_keeps_readers() if sluice_must_rebuild_materialized_view(existing) else sluice_was_carried_over(existing)) %}
    {{ return(sluice_materialize_view('materialized_view')) }}
  {% endif %}
  {% set intermediate = make_intermediate_relation(relation) %}
  {% set backup = make_backup_relation(relation, existing.type if existing else relation.type) %}

  {% do materialized_view_setup(backup, intermediate, pre_hooks) %}
  {% set build_sql = materialized_view_get_build_sql(existing, relation, backup, intermediate) %}
  {% if build_sql %}
    {% do materialized_view_execute_build_sql(build_sql, existing, relation, post_hooks) %}
    {% if existing and sluice_must_rebuild_materialized_view(existing) %}
      {# The script's drop took dependent views with it, and the cache has to know. #}
      {% do adapter.cache_dropped(existing) %}
    {% endif %}
  {% else %}
    {% do materialized_view_execute_no_op(relation) %}
  {% endif %}
  {% do materialized_view_teardown(backup, intermediate, post_hooks) %}
  {{ return({'relations': [relation]}) }}
{% endmaterialization %}

{% macro materialized_view_setup(backup_relation, intermediate_relation, pre_hooks) %}
  {% do drop_relation_if_exists(load_cached_relation(backup_relation)) %}
  {% do drop_relation_if_exists(load_cached_relation(intermediate_relation)) %}
  {% do run_hooks(pre_hooks, inside_transaction=false) %}
{% endmacro %}

{% macro materialized_view_teardown(backup_relation, intermediate_relation, post_hooks) %}
  {% do drop_relation_if_exists(backup_relation) %}
  {% do drop_relation_if_exists(intermediate_relation) %}
  {% do run_hooks(post_hooks, inside_transaction=false) %}
{% endmacro %}

{% macro sluice_must_rebuild_materialized_view(existing_relation) %}
  {{ return(should_full_refresh() or not existing_relation.is_materialized_view) }}
{% endmacro %}

{# Returns an empty string when there is nothing to run. #}
{% macro materialized_view_get_build_sql(existing_relation, target_relation, backup_relation, intermediate_relation) %}
  {% if existing_relation is none %}
    {{ return(get_create_materialized_view_as_sql(target_relation, sql)) }}
  {% elif sluice_must_rebuild_materialized_view(existing_relation) %}
    {{ return(get_replace_sql(existing_relation, target_relation, sql)) }}
  {% endif %}

  {% set changes = get_materialized_view_configuration_changes(existing_relation, config) %}
  {% set policy = config.get('on_configuration_change') %}
  {% if changes is none %}
    {{ return(refresh_materialized_view(target_relation)) }}
  {% elif policy == 'apply' %}
    {{ return(get_alter_materialized_view_as_sql(
      target_relation, changes, sql, existing_relation, backup_relation, intermediate_relation)) }}
  {% endif %}

  {% set message = 'The configuration of ' ~ target_relation.render() ~ ' has changed, and on_configuration_change is "'
    ~ policy ~ '". Set it to "apply", or run with --full-refresh' %}
  {% do exceptions.warn(message) if policy == 'continue' else exceptions.raise_fail_fast_error(message) %}
  {{ return('') }}
{% endmacro %}

{% macro materialized_view_execute_no_op(target_relation) %}
  {% do store_raw_result(name='main', message='skip ' ~ target_relation, code='skip', rows_affected='-1') %}
{% endmacro %}

{% macro materialized_view_execute_build_sql(build_sql, existing_relation, target_relation, post_hooks) %}
  {% do run_hooks(pre_hooks, inside_transaction=true) %}
  {% call statement('main') %}
    {{ build_sql }}
  {% endcall %}
  {% set replaced = not existing_relation or sluice_must_rebuild_materialized_view(existing_relation) %}
  {% do sluice_apply_grants_and_docs(target_relation, existing_relation, replaced) %}
  {% do run_hooks(post_hooks, inside_transaction=true) %}
  {% do adapter.commit() %}
{% endmacro %}

{% macro refresh_materialized_view(relation) %}
  {{ return(adapter.dispatch('refresh_materialized_view', 'dbt')(relation)) }}
{% endmacro %}

{% macro default__refresh_materialized_view(relation) %}
  {{ sluice_unsupported('refresh_materialized_view') }}
{% endmacro %}

{% macro get_materialized_view_configuration_changes(existing_relation, new_config) %}
  {{ return(adapter.dispatch('get_materialized_view_configuration_changes', 'dbt')(existing_relation, new_config)) }}
{% endmacro %}

{% macro default__get_materialized_view_configuration_changes(existing_relation, new_config) %}
  {{ sluice_unsupported('get_materialized_view_configuration_changes') }}
{% endmacro %}

{% macro get_alter_materialized_view_as_sql(relation, configuration_changes, sql, existing_relation, backup_relation, intermediate_relation) %}
  {{ return(adapter.dispatch('get_alter_materialized_view_as_sql', 'dbt')(relation, configuration_changes, sql, existing_relation, backup_relation, intermediate_relation)) }}
{% endmacro %}

{% macro default__get_alter_materialized_view_as_sql(relation, configuration_changes, sql, existing_relation, backup_relation, intermediate_relation) %}
  {{ sluice_unsupported('get_alter_materialized_view_as_sql') }}
{% endmacro %}
