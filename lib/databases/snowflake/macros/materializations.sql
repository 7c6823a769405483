{# Snowflake commits each statement that defines something, so hooks outside the transaction have no turn in these. #}

{% materialization view, adapter='snowflake' %}
  {{ return(sluice_snowflake_tagged(sluice_snowflake_view)) }}
{% endmaterialization %}

{% macro sluice_snowflake_view() %}
  {% set made = snowflake__create_or_replace_view() %}
  {# The columns' comments are part of the view's definition. #}
  {% do persist_docs(this.incorporate(type='view'), model, for_columns=false) %}
  {{ return(made) }}
{% endmacro %}

{% macro snowflake__create_or_replace_view() %}
  {% set relation = this.incorporate(type='view') %}
  {% set existing = load_cached_relation(this) %}
  {% set replaces_view = existing is not none and existing.is_view %}
  {% do run_hooks(pre_hooks) %}
  {% if existing and not replaces_view %}
    {% do handle_existing_table(should_full_refresh(), existing) %}
  {% endif %}
  {% do sluice_create_relation(relation) %}
  {% do apply_grants(relation, config.get('grants'), should_revoke(replaces_view)) %}
  {% do run_hooks(post_hooks) %}
  {{ return({'relations': [relation]}) }}
{% endmacro %}

{% materialization table, adapter='snowflake', supported_languages=['sql', 'python'] %}
  {{ return(sluice_snowflake_tagged(sluice_snowflake_table)) }}
{% endmaterialization %}

{% macro sluice_snowflake_table() %}
  {% set relation = sluice_snowflake_own_table() %}
  {% set existing = load_cached_relation(this) %}
  {% do run_hooks(pre_hooks) %}
  {% do sluice_snowflake_replace_table(relation, existing) %}
  {% do run_hooks(post_hooks) %}
  {% do sluice_apply_grants_and_docs(relation, existing, replaced=true) %}
  {{ return({'relations': [relation]}) }}
{% endmacro %}

{% macro sluice_snowflake_own_table() %}
  {{ return(this.incorporate(type='table', table_format=adapter.build_catalog_relation(config.model).table_format)) }}
{% endmacro %}

{% macro sluice_snowflake_replace_table(relation, existing) %}
  {# Written first, so that a broken contract or config drops nothing. #}
  {% set code = create_table_as(false, relation, compiled_code, model['language']) %}
  {% if relation.needs_to_drop(existing) and not snowflake__is_catalog_linked_database(relation=config.model) %}
    {% do drop_relation_if_exists(existing) %}
  {% endif %}
  {% call statement('main', language=model['language']) %}{{ code }}{% endcall %}
{% endmacro %}

{% materialization seed, adapter='snowflake' %}
  {{ return(sluice_snowflake_tagged(materialization_seed_default)) }}
{% endmaterialization %}

{% materialization snapshot, adapter='snowflake' %}
  {{ return(sluice_snowflake_tagged(materialization_snapshot_default)) }}
{% endmaterialization %}

{% materialization test, adapter='snowflake' %}
  {{ return(sluice_snowflake_tagged(materialization_test_default)) }}
{% endmaterialization %}

{% macro snowflake__can_clone_table() %}
  {{ return(true) }}
{% endmacro %}

{% macro snowflake__create_or_replace_clone(this_relation, defer_relation) %}
  create or replace {{ 'transient ' if config.get('transient', true) }}table {{ this_relation }}
  clone {{ defer_relation }} {{ 'copy grants' if config.get('copy_grants') }}
{% endmacro %}

{% macro snowflake__copy_grants() %}
  {{ return(config.get('copy_grants', false)) }}
{% endmacro %}

{% macro snowflake__support_multiple_grantees_per_dcl_statement() %}
  {{ return(false) }}
{% endmacro %}

{# As written: a grantee may be `role x`, `share x` or `database role d.x`. #}
{% macro snowflake__get_grant_sql(relation, privilege, grantees) -%}
  grant {{ privilege }} on {{ relation.render() }} to {{ grantees | join(', ') }}
{%- endmacro %}
