{% materialization snapshot, default %}
  {% set exists, relation = get_or_create_relation(
    database=model.database, schema=model.schema, identifier=model.get('alias', model.name), type='table') %}
  {% if not relation.is_table %}
    {% do exceptions.relation_wrong_type(relation, 'table') %}
  {% endif %}

  {% do sluice_run_pre_hooks() %}
  {% set make_strategy = strategy_dispatch(config.get('strategy')) %}
  {% set strategy = make_strategy(model, 'snapshotted_data', 'source_data', model['config'], exists) %}
  {% set keys, checks_keys = sluice_as_list(strategy.unique_key), sluice_checks_keys() %}

  {% if exists %}
    {% do adapter.assert_valid_snapshot_target_given_strategy(relation, sluice_snapshot_columns(), strategy) %}
    {% set staging = build_snapshot_staging_table(dict(strategy, sluice_marks_faults=checks_keys), sql, relation) %}
    {% if checks_keys %}
      {% do sluice_check_keys(staging ~ " where dbt_change_type = 'faulty key'", sluice_key_aliases(strategy.unique_key), keys) %}
    {% endif %}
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
  {% if checks_keys and not exists %}
    {% do sluice_check_keys(relation, keys) %}
  {% endif %}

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
  {% set stored = sluice_widen_columns(staging, relation) %}
  {% for change in sluice_lossless_types(relation, stored, sluice_outgrown_types(staging, staged, stored, strategy)) %}
    {% do alter_column_type(relation, change['column_name'], change['new_type']) %}
  {% endfor %}
  {% do create_columns(relation, sluice_exact_columns(staging, diff_columns(staged, stored))) %}
  {{ return(quoted) }}
{% endmacro %}

{# The columns that would round a staged value. The stored one would then differ from it in every run. #}
{% macro sluice_outgrown_types(staging, staged, stored, strategy) %}
  {% set types, changes = sluice_types_by_name(stored), [] %}
  {% set meta = sluice_snapshot_columns() %}
  {% set times = [meta.dbt_updated_at, meta.dbt_valid_from, meta.dbt_valid_to] | map('lower') | list %}
  {% for column in staged if column.name in types and column.name | lower not in times
    and adapter.may_round(types[column.name], column.data_type) %}
    {% set purpose = 'Cannot store the new values of "' ~ column.name ~ '" as ' ~ types[column.name] %}
    {% if sluice_lost_values(staging, column.name, column.data_type, types[column.name], purpose) %}
      {% set dates_versions = column.name | lower == strategy.updated_at | lower | trim('"') %}
      {% for name in types if name == column.name or (dates_versions and name | lower in times) %}
        {% do changes.append({'column_name': name, 'new_type': column.data_type}) %}
      {% endfor %}
    {% endif %}
  {% endfor %}
  {{ return(changes) }}
{% endmacro %}

{# Connections outlive nodes, and so would their temporary tables. #}
{% macro post_snapshot(staging_relation) %}
  {{ return(adapter.dispatch('post_snapshot', 'dbt')(staging_relation)) }}
{% endmacro %}

{% macro default__post_snapshot(staging_relation) %}
  {% do drop_relation(staging_relation) %}
{% endmacro %}
