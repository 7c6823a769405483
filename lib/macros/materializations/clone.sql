{% materialization clone, default %}
  {% set existing = load_cached_relation(this) %}
  {% if not defer_relation %}
    {% do log('Not cloning ' ~ model.unique_id ~ ': the state manifest has no relation for it', info=true) %}
    {{ return({'relations': []}) }}
  {% elif existing and not flags.FULL_REFRESH %}
    {% do log('Not cloning to ' ~ existing ~ ': it exists already', info=true) %}
    {{ return({'relations': []}) }}
  {% endif %}

  {% set original = load_cached_relation(defer_relation) if can_clone_table() else none %}
  {% if not (original and original.is_table) %}
    {# Here `sql` selects everything from the original, so a view stands in for a copy. #}
    {% set materialize_view = context.get('materialization_view_' ~ adapter.type()) or materialization_view_default %}
    {{ return(materialize_view()) }}
  {% endif %}

  {% set relation = this.incorporate(type='table') %}
  {% if relation.render() == defer_relation.render() %}
    {% do log('Not cloning ' ~ relation ~ ' onto itself', info=true) %}
    {{ return({'relations': []}) }}
  {% endif %}
  {% do adapter.ensure_transaction() %}
  {% if existing is not none and not existing.is_table %}
    {% do drop_relation_if_exists(existing) %}
  {% endif %}
  {% call statement('main') %}
    {{ create_or_replace_clone(relation, defer_relation) }}
  {% endcall %}
  {% do sluice_apply_grants_and_docs(relation, existing, replaced=true) %}
  {% do adapter.commit() %}
  {{ return({'relations': [relation]}) }}
{% endmaterialization %}

{% macro can_clone_table() %}
  {{ return(adapter.dispatch('can_clone_table', 'dbt')()) }}
{% endmacro %}

{% macro default__can_clone_table() %}
  {{ return(false) }}
{% endmacro %}

{% macro create_or_replace_clone(this_relation, defer_relation) %}
  {{ return(adapter.dispatch('create_or_replace_clone', 'dbt')(this_relation, defer_relation)) }}
{% endmacro %}

{% macro default__create_or_replace_clone(this_relation, defer_relation) %}
    create or replace table {{ this_relation.render() }} clone {{ defer_relation.render() }}
{% endmacro %}
