{% materialization incremental, adapter='snowflake', supported_languages=['sql', 'python'] %}
  {{ return(sluice_snowflake_tagged(sluice_snowflake_incremental)) }}
{% endmaterialization %}

{% macro sluice_snowflake_incremental() %}
  {% set relation = sluice_snowflake_own_table() %}
  {% set existing = load_cached_relation(this) %}
  {% set strategy = config.get('incremental_strategy') or 'default' %}
  {% set holder = dbt_snowflake_get_tmp_relation_type(strategy, config.get('unique_key'), model['language']) %}
  {% set increment = resolve_incremental_tmp_relation(make_temp_relation(this).incorporate(type='view' if holder == 'view' else 'table')) %}
  {% set rebuild = existing is none or existing.is_view or should_full_refresh() %}
  {% if not rebuild and relation.needs_to_drop(existing) %}
    {% do exceptions.raise_compiler_error('Cannot add rows to ' ~ existing ~ ': it is of the kind "' ~ sluice_snowflake_kind(existing)
      ~ '", and the model is now of the kind "' ~ sluice_snowflake_kind(relation) ~ '". Run with --full-refresh') %}
  {% endif %}

  {% do run_hooks(pre_hooks) %}
  {% if rebuild %}
    {% do sluice_snowflake_replace_table(relation, existing) %}
  {% else %}
    {% do sluice_snowflake_hold_increment(increment, holder) %}
    {% do sluice_snowflake_apply_increment(increment, relation, existing, strategy) %}
  {% endif %}
  {% do drop_relation_if_exists(increment) %}
  {% do run_hooks(post_hooks) %}
  {% do sluice_apply_grants_and_docs(relation, existing, replaced=should_full_refresh()) %}
  {{ return({'relations': [relation]}) }}
{% endmacro %}

{# A view saves writing the new rows twice, but only a table gives two statements the same rows. #}
{% macro dbt_snowflake_get_tmp_relation_type(strategy, unique_key, language) %}
  {% set wanted = config.get('tmp_relation_type') %}
  {% if wanted == 'view' and (language == 'python' or strategy == 'delete+insert' and unique_key) %}
    {% do exceptions.raise_compiler_error('tmp_relation_type cannot be "view" for '
      ~ ('a Python model' if language == 'python' else 'delete+insert with a unique_key') ~ '. Use "table", or remove it') %}
  {% elif language == 'python' or snowflake__is_catalog_linked_database(relation=config.model) %}
    {{ return('table') }}
  {% elif wanted in ['view', 'table', 'transient'] %}
    {{ return(wanted) }}
  {% endif %}
  {% set reads_once = strategy in ['default', 'merge', 'append', 'insert_overwrite']
    or strategy in ['delete+insert', 'microbatch'] and not unique_key %}
  {{ return('view' if reads_once else 'table') }}
{% endmacro %}

{# A project can override this to keep the new rows elsewhere. #}
{% macro resolve_incremental_tmp_relation(tmp_relation) %}
  {{ return(adapter.dispatch('resolve_incremental_tmp_relation', 'dbt')(tmp_relation)) }}
{% endmacro %}

{% macro snowflake__resolve_incremental_tmp_relation(tmp_relation) %}
  {{ return(tmp_relation) }}
{% endmacro %}

{% macro sluice_snowflake_hold_increment(increment, holder) %}
  {% call statement('create_tmp_relation', language=model['language']) -%}
    {%- if holder == 'view' -%}
      {{ snowflake__create_view_as_with_temp_flag(increment, compiled_code, true) }}
    {%- elif holder == 'transient' -%}
      {{ snowflake__create_table_transient_sql(increment, compiled_code) }}
    {%- else -%}
      {#- A linked catalog has no temporary tables. -#}
      {{ create_table_as(not snowflake__is_catalog_linked_database(relation=config.model), increment, compiled_code, model['language']) }}
    {%- endif -%}
  {%- endcall %}
{% endmacro %}

{% macro sluice_snowflake_apply_increment(increment, relation, existing, strategy) %}
  {% set make_sql = adapter.get_incremental_strategy_macro(context, strategy) %}
  {% set widened = sluice_widen_columns(increment, relation) %}
  {% set policy = incremental_validate_on_schema_change(config.get('on_schema_change'), default='ignore') %}
  {% set build_sql = make_sql({
    'target_relation': relation,
    'temp_relation': increment,
    'unique_key': config.get('unique_key'),
    'dest_columns': process_schema_changes(policy, increment, existing) or widened,
    'incremental_predicates': config.get('predicates') or config.get('incremental_predicates'),
    'catalog_relation': adapter.build_catalog_relation(config.model),
  }) %}
  {% call statement('main') %}{{ build_sql }}{% endcall %}
{% endmacro %}
