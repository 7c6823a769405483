{% materialization seed, default %}
  {% set relation = this.incorporate(type='table') %}
  {% set existing = load_cached_relation(this) %}
  {% set full_refresh = should_full_refresh() %}
  {% set table = load_agate_table() %}
  {% do store_result('agate_table', response='OK', agate_table=table) %}
  {% if existing is not none and existing.is_view %}
    {% do exceptions.raise_compiler_error(
      'Cannot load a seed into ' ~ existing.render() ~ ', which is a view. Drop the view, or give the seed another alias') %}
  {% endif %}

  {% set hands_over = sluice_keeps_readers() and not adapter.is_overridden('reset_csv_table') %}
  {% if hands_over %}
    {% do sluice_prepare_build(relation) %}
  {% endif %}
  {% do sluice_run_pre_hooks() %}
  {# A failed load must bring back the table that a full refresh drops. #}
  {% do adapter.ensure_transaction() %}
  {% set resets = existing is not none and existing.is_table %}
  {% set spent = [sluice_hand_over(existing)] if resets and full_refresh and hands_over else [] %}
  {% if resets and not spent %}
    {% set create_sql = reset_csv_table(model, full_refresh, existing, table) %}
  {% else %}
    {% set create_sql = create_csv_table(model, table) %}
  {% endif %}
  {% set insert_sql = load_csv_rows(model, table) %}

  {% set code = 'CREATE' if full_refresh else 'INSERT' %}
  {% set row_count = table | length %}
  {% call noop_statement('main', code ~ ' ' ~ row_count, code, row_count) %}
    {{ get_csv_sql(create_sql, insert_sql) }}
  {% endcall %}

  {% do sluice_apply_grants_and_docs(relation, existing, replaced=full_refresh) %}
  {% if full_refresh or existing is none %}
    {% do create_indexes(relation) %}
  {% endif %}
  {% do run_hooks(post_hooks, inside_transaction=true) %}
  {% do sluice_commit(spent) %}
  {{ return({'relations': [relation]}) }}
{% endmaterialization %}

{% macro create_csv_table(model, agate_table) %}
  {{ return(adapter.dispatch('create_csv_table', 'dbt')(model, agate_table)) }}
{% endmacro %}

{% macro default__create_csv_table(model, agate_table) %}
  {{ return(sluice_create_seed_table(model, agate_table, model['config'].get('column_types') or {})) }}
{% endmacro %}

{% macro sluice_create_seed_table(model, agate_table, column_types, options='', kind='table') %}
  {% set create_sql -%}
    create {{ kind }} {{ this.render() }} (
      {%- for name in agate_table.column_names %}
      {{ adapter.quote_seed_column(name | string, model['config'].get('quote_columns')) }}
      {{- ' ' }}{{ column_types.get(name) or adapter.convert_type(agate_table, loop.index0) }}{{ ',' if not loop.last }}
      {%- endfor %}
    ) {{ options }}
  {%- endset %}
  {% call statement() %}{{ create_sql }}{% endcall %}
  {{ return(create_sql) }}
{% endmacro %}

{% macro reset_csv_table(model, full_refresh, old_relation, agate_table) %}
  {{ return(adapter.dispatch('reset_csv_table', 'dbt')(model, full_refresh, old_relation, agate_table)) }}
{% endmacro %}

{% macro default__reset_csv_table(model, full_refresh, old_relation, agate_table) %}
  {% if full_refresh %}
    {% do adapter.drop_relation(old_relation) %}
    {{ return(create_csv_table(model, agate_table)) }}
  {% endif %}
  {% do adapter.truncate_relation(old_relation) %}
  {{ return('truncate table ' ~ old_relation.render()) }}
{% endmacro %}

{# The rows go to the database in bulk. What is returned only describes the load, for target/run. #}
{% macro load_csv_rows(model, agate_table) %}
  {{ return(adapter.dispatch('load_csv_rows', 'dbt')(model, agate_table)) }}
{% endmacro %}

{% macro default__load_csv_rows(model, agate_table) %}
  {% set columns = get_seed_column_quoted_csv(model, agate_table.column_names) %}
  {% do adapter.load_seed_rows(this, agate_table, columns) %}
  {{ return('copy ' ~ this.render() ~ ' (' ~ columns ~ ') from stdin') }}
{% endmacro %}

{% macro get_seed_column_quoted_csv(model, column_names) %}
  {% set quoted = [] %}
  {% for name in column_names %}
    {% do quoted.append(adapter.quote_seed_column(name, model['config'].get('quote_columns'))) %}
  {% endfor %}
  {{ return(quoted | join(', ')) }}
{% endmacro %}

{% macro get_csv_sql(create_or_truncate_sql, insert_sql) %}
  {{ return(adapter.dispatch('get_csv_sql', 'dbt')(create_or_truncate_sql, insert_sql)) }}
{% endmacro %}

{% macro default__get_csv_sql(create_or_truncate_sql, insert_sql) %}
    {{ create_or_truncate_sql }};
    {{ insert_sql }}
{% endmacro %}

{# These two serve projects whose own load_csv_rows inserts with bound values. #}
{% macro get_binding_char() %}
  {{ return(adapter.dispatch('get_binding_char', 'dbt')()) }}
{% endmacro %}

{% macro default__get_binding_char() %}
  {{ return('%s') }}
{% endmacro %}

{% macro get_batch_size() %}
  {{ return(adapter.dispatch('get_batch_size', 'dbt')()) }}
{% endmacro %}

{% macro default__get_batch_size() %}
  {{ return(10000) }}
{% endmacro %}
