{% materialization snapshot, default %}
  {% set exists, relation = get_or_create_relation(
    database=model.database, schema=model.schema, identifier=model.get('alias', model.name), type='table') %}
  {% if not relation.is_table %}
    {% do exceptions.relation_wrong_type(relation, 'table') %}
  {% endif %}

  {% do sluice_run_pre_hooks() %}
  {% set make_strategy = strategy_dispatch(config.get('strategy')) %}
  {% set strategy = make_strategy(model, 'snapshotted_data', 'source_data', model['config'], exists) %}

  {% if exists %}
    {% do adapter.assert_valid_snapshot_target_given_strategy(relation, sluice_snapshot_columns(), strategy) %}
    {% set staging = build_snapshot_staging_table(strategy, sql, relation) %}
    {% set checked_sql = 'select * from ' ~ staging %}
    {% set build_sql = snapshot_merge_sql(relation, staging, sluice_fit_snapshot_table(relation, staging, strategy)) %}
  {% else %}
    {% set checked_sql = build_snapshot_table(strategy, model['compiled_code']) %}
    {% set build_sql = create_table_as(false, relation, checked_sql) %}
  {% endif %}
  {% if strategy.updated_at != snapshot_get_time() %}
    {% do check_time_data_types(checked_sql) %}
  {% endif %}
  {% call statement('main') -%}
    {{ build_sql }}
  {%- endcall %}

  {% do sluice_apply_grants_and_docs(relation, exists, replaced=false) %}
  {% if not exists %}
    {% do create_indexes(relation) %}
  {% endif %}
  {% do run_hooks(post_hooks, inside_transaction=true) %}
  {% do adapter.commit() %}
  {% if exists %}
    {% do post_snapshot(staging) %}
  {% endif %}
  {% do run_hooks(post_hooks, inside_transaction=false) %}
  {{ return({'relations': [relation]}) }}
{% endmaterialization %}

{% macro build_snapshot_staging_table(strategy, sql, target_relation) %}
  {% set staging = make_temp_relation(target_relation) %}
  {% set changes_sql = snapshot_staging_table(strategy, sql, target_relation) %}
  {% call statement('build_snapshot_staging_relation') -%}
    {{ create_table_as(true, staging, changes_sql) }}
  {%- endcall %}
  {{ return(staging) }}
{% endmacro %}

{# Widens and adds columns until the staged rows fit. Returns the quoted names of those to insert. #}
{% macro sluice_fit_snapshot_table(relation, staging, strategy) %}
  {% set internal = ['dbt_change_type', 'dbt_unique_key'] + sluice_key_aliases(strategy.unique_key) %}
  {% set staged, quoted = [], [] %}
  {% for column in adapter.get_columns_in_relation(staging) if column.name | lower not in internal %}
    {% do staged.append(column) %}
    {% do quoted.append(adapter.quote(column.name)) %}
  {% endfor %}
  {% do create_columns(relation, diff_columns(staged, sluice_widen_columns(staging, relation))) %}
  {{ return(quoted) }}
{% endmacro %}

{# Connections outlive nodes, and so would their temporary tables. #}
{% macro post_snapshot(staging_relation) %}
  {{ return(adapter.dispatch('post_snapshot', 'dbt')(staging_relation)) }}
{% endmacro %}

{% macro default__post_snapshot(staging_relation) %}
  {% do drop_relation(staging_relation) %}
{% endmacro %}
