{% materialization view, default %}
  {{ return(sluice_materialize_view()) }}
{% endmaterialization %}

{% macro sluice_materialize_view(type='view') %}
  {% set relation = this.incorporate(type=type) %}
  {% set existing = load_cached_relation(this) %}
  {% do sluice_prepare_build(relation) %}
  {% do sluice_run_pre_hooks() %}
  {% set spent = sluice_replace_relation(relation) %}
  {% do sluice_apply_grants_and_docs(relation, existing, replaced=true) %}
  {% do run_hooks(post_hooks, inside_transaction=true) %}
  {% do sluice_commit(spent) %}
  {{ return({'relations': [relation]}) }}
{% endmacro %}

{# The body of a view materialization for databases where creating a view replaces the old one. #}
{% macro create_or_replace_view() %}
  {% set relation = this.incorporate(type='view') %}
  {% set existing = load_cached_relation(this) %}
  {% do run_hooks(pre_hooks) %}
  {% if existing is not none and existing.is_table %}
    {% do handle_existing_table(should_full_refresh(), existing) %}
  {% endif %}
  {% do sluice_create_relation(relation) %}
  {% do apply_grants(relation, config.get('grants'), should_revoke(existing is not none and existing.is_view)) %}
  {% do run_hooks(post_hooks) %}
  {{ return({'relations': [relation]}) }}
{% endmacro %}

{% macro handle_existing_table(full_refresh, old_relation) %}
  {{ return(adapter.dispatch('handle_existing_table', 'dbt')(full_refresh, old_relation)) }}
{% endmacro %}

{% macro default__handle_existing_table(full_refresh, old_relation) %}
  {% do adapter.drop_relation(old_relation) %}
{% endmacro %}
