{# Tables that Snowflake refreshes by itself: dynamic and interactive ones. #}

{% materialization dynamic_table, adapter='snowflake' %}
  {{ return(sluice_snowflake_tagged(sluice_snowflake_refreshed_table)) }}
{% endmaterialization %}

{% materialization interactive_table, adapter='snowflake' %}
  {{ return(sluice_snowflake_tagged(sluice_snowflake_refreshed_table)) }}
{% endmaterialization %}

{% macro sluice_snowflake_refreshed_table() %}
  {% set relation = this.incorporate(type=model.config.materialized) %}
  {% set existing = load_cached_relation(this) %}
  {% set settings = relation.from_config(config.model) %}
  {% do run_hooks(pre_hooks) %}
  {% set build_sql = dynamic_table_get_build_sql(existing, relation) %}
  {% if build_sql %}
    {% do dynamic_table_execute_build_sql(build_sql, existing, relation) %}
  {% else %}
    {% do dynamic_table_execute_no_op(relation) %}
  {% endif %}
  {% if settings.scheduler == 'DISABLE' %}
    {% do run_query(snowflake__refresh_dynamic_table(relation)) %}
  {% endif %}
  {% do run_hooks(post_hooks) %}
  {{ return({'relations': [relation]}) }}
{% endmacro %}

{# Returns an empty string when there is nothing to run. #}
{% macro dynamic_table_get_build_sql(existing_relation, target_relation) %}
  {% if existing_relation is none %}
    {{ return(get_create_sql(target_relation, sql)) }}
  {% elif existing_relation.type != target_relation.type or should_full_refresh() %}
    {{ return(get_replace_sql(existing_relation, target_relation, sql)) }}
  {% endif %}

  {% set compare = snowflake__get_dynamic_table_configuration_changes if target_relation.is_dynamic_table
    else snowflake__get_interactive_table_configuration_changes %}
  {% set changes = compare(existing_relation, config) %}
  {% set policy = config.get('on_configuration_change') %}
  {% if changes and policy == 'apply' %}
    {{ return(snowflake__get_alter_dynamic_table_as_sql(existing_relation, changes, target_relation, sql)) }}
  {% elif changes %}
    {% do sluice_snowflake_refuse_change(target_relation, policy) %}
  {% endif %}
  {{ return('') }}
{% endmacro %}

{% macro sluice_snowflake_refuse_change(relation, policy) %}
  {% set tell = exceptions.warn if policy == 'continue' else exceptions.raise_fail_fast_error %}
  {% do tell('The settings of ' ~ relation ~ ' differ from its config, and on_configuration_change is "' ~ policy
    ~ '". Set it to "apply", or run with --full-refresh') %}
{% endmacro %}

{% macro dynamic_table_execute_no_op(relation) %}
  {% do materialized_view_execute_no_op(relation) %}
{% endmacro %}

{% macro dynamic_table_execute_build_sql(build_sql, existing_relation, target_relation) %}
  {% call statement('main') %}{{ build_sql }}{% endcall %}
  {% do sluice_apply_grants_and_docs(target_relation, existing_relation, replaced=true) %}
{% endmacro %}

{% macro snowflake__get_dynamic_table_configuration_changes(existing_relation, new_config) %}
  {% set shown = adapter.describe_dynamic_table(existing_relation, new_config.get('transient') is not none) %}
  {{ return(existing_relation.dynamic_table_config_changeset(shown, new_config.model)) }}
{% endmacro %}

{% macro snowflake__get_interactive_table_configuration_changes(existing_relation, new_config) %}
  {{ return(existing_relation.interactive_table_config_changeset(
    adapter.describe_interactive_table(existing_relation), new_config.model)) }}
{% endmacro %}

{% macro snowflake__get_alter_dynamic_table_as_sql(existing_relation, configuration_changes, target_relation, sql) %}
  {% if configuration_changes.requires_full_refresh %}
    {{ return(get_replace_sql(existing_relation, target_relation, sql)) }}
  {% endif %}
  {% set changes = configuration_changes %}
  {% set filler, condition, keys = changes.snowflake_initialization_warehouse, changes.immutable_where, changes.cluster_by %}
  {% set settings = [] %}
  {% for name, change, quote in [('target_lag', changes.target_lag, "'"),
    ('warehouse', changes.snowflake_warehouse or changes.refresh_warehouse, ''),
    ('initialization_warehouse', filler, ''), ('scheduler', changes.scheduler, "'")] if change and change.context %}
    {% do settings.append(optional(name, change.context, quote)) %}
  {% endfor %}
  {% set actions = [
    settings and 'set ' ~ settings | join(' '),
    filler and not filler.context and 'unset initialization_warehouse',
    condition and (optional('set immutable where', condition.context, '(', '') or 'unset immutable where'),
    keys and (optional('cluster by', keys.context, '(', '') or 'drop clustering key'),
  ] | select %}
  {% set alter = 'alter ' ~ sluice_snowflake_kind(existing_relation) ~ ' ' ~ existing_relation.render() ~ ' ' %}
  {{ return(alter ~ actions | join(';\n' ~ alter)) }}
{% endmacro %}

{% macro snowflake__describe_dynamic_table(relation) %}
  {{ return(adapter.describe_dynamic_table(relation)) }}
{% endmacro %}

{% macro snowflake__refresh_dynamic_table(relation) -%}
  alter dynamic table {{ relation.render() }} refresh
{%- endmacro %}

{% macro snowflake__get_create_dynamic_table_as_sql(relation, sql) %}
  {{ return(sluice_snowflake_dynamic_table(relation, sql, replacing=false)) }}
{% endmacro %}

{% macro snowflake__get_replace_dynamic_table_sql(relation, sql) %}
  {{ return(sluice_snowflake_dynamic_table(relation, sql, replacing=true)) }}
{% endmacro %}

{% macro sluice_snowflake_refresh_clauses(settings) %}
  {{ return([optional('target_lag', settings.target_lag, "'"), optional('warehouse', settings.warehouse_parameter),
    optional('initialization_warehouse', settings.snowflake_initialization_warehouse)]) }}
{% endmacro %}

{% macro sluice_snowflake_dynamic_table(relation, sql, replacing) -%}
  {%- set settings = relation.from_config(config.model) -%}
  {%- set catalog = adapter.build_catalog_relation(config.model) -%}
  {%- if catalog.catalog_type == 'ICEBERG_REST' -%}
    {%- do exceptions.raise_compiler_error('A dynamic table cannot be in a linked catalog. Remove its catalog_name, or name a built_in catalog') -%}
  {%- endif -%}
  {%- set iceberg = catalog.catalog_type == 'BUILT_IN' -%}
  {%- set transient = adapter.behavior.snowflake_default_transient_dynamic_tables.no_warn
    if settings.transient is none else settings.transient -%}
  {%- set location = sluice_snowflake_iceberg_location(catalog, 'snowflake' if replacing else 'SNOWFLAKE') if iceberg else [] -%}
  {%- set governance = [optional('row_access_policy', settings.row_access_policy), optional('table_tag', settings.table_tag)]
    if iceberg else sluice_snowflake_governance() -%}
  create {{ 'or replace ' if replacing }}{{ 'dynamic iceberg' if iceberg else 'transient dynamic' if transient else 'dynamic' }} table {{ relation }}
  {{ sluice_snowflake_clauses(sluice_snowflake_refresh_clauses(settings) + location + [
    optional('refresh_mode', settings.refresh_mode),
    optional('initialize', settings.initialize),
    optional('scheduler', settings.scheduler, "'"),
  ] + governance + [
    optional('cluster by', settings.cluster_by, '(', ''),
    replacing and settings.copy_grants and 'copy grants',
    optional('immutable where', settings.immutable_where, '(', ''),
  ]) }}
  as (
    {{ sql }}
  )
{%- endmacro %}

{% macro snowflake__get_create_interactive_table_as_sql(relation, sql) %}
  {{ return(sluice_snowflake_interactive_table('create', relation, sql)) }}
{% endmacro %}

{% macro snowflake__get_replace_interactive_table_sql(relation, sql) %}
  {{ return(sluice_snowflake_interactive_table('create or replace', relation, sql)) }}
{% endmacro %}

{% macro sluice_snowflake_interactive_table(verb, relation, sql) -%}
  {%- set settings = relation.from_config(config.model) -%}
  {{ verb }} interactive table {{ relation }}
  cluster by ({{ settings.cluster_by }})
  {{ sluice_snowflake_clauses(sluice_snowflake_refresh_clauses(settings)) }}
  as (
    {{ sql }}
  )
{%- endmacro %}
