{% materialization incremental, default %}
  {{ return(sluice_materialize_incremental()) }}
{% endmaterialization %}

{% macro sluice_materialize_incremental() %}
  {% set relation = this.incorporate(type='table') %}
  {% set existing = load_cached_relation(this) %}
  {% set rebuild = existing is none or not existing.is_table or should_full_refresh() %}
  {% set strategy = adapter.get_incremental_strategy_macro(context, config.get('incremental_strategy') or 'default') %}

  {% do sluice_prepare_build(relation) %}
  {% do sluice_run_pre_hooks() %}
  {% set spent = sluice_replace_relation(relation) if rebuild else sluice_apply_increment(relation, strategy) %}
  {% if rebuild %}
    {% do sluice_check_model_key(relation, first_build=true) %}
  {% endif %}
  {% do sluice_apply_grants_and_docs(relation, existing, replaced=rebuild) %}
  {% do run_hooks(post_hooks, inside_transaction=true) %}
  {% do sluice_commit(spent) %}
  {{ return({'relations': [relation]}) }}
{% endmacro %}

{# Returns the relations to drop once the transaction is committed. #}
{% macro sluice_apply_increment(relation, strategy) %}
  {% set increment = make_temp_relation(relation) %}
  {% do sluice_fill_table(none, true, increment) %}
  {# So that changes to the columns are undone if the rows fail. #}
  {% do adapter.ensure_transaction() %}
  {% do sluice_check_model_key(increment, first_build=false) %}

  {% set columns = none if sluice_has_contract() else sluice_widen_columns(increment, relation) %}
  {% set policy = incremental_validate_on_schema_change(config.get('on_schema_change'), default='ignore') %}
  {% set columns = process_schema_changes(policy, increment, relation) or columns or adapter.get_columns_in_relation(relation) %}

  {% set build_sql = strategy({
    'target_relation': relation,
    'temp_relation': increment,
    'unique_key': config.get('unique_key'),
    'dest_columns': columns,
    'incremental_predicates': config.get('predicates') or config.get('incremental_predicates'),
  }) %}
  {% call statement('main') -%}
    {{ build_sql }}
  {%- endcall %}
  {{ return([increment]) }}
{% endmacro %}

{# Lengthens text columns to fit the new rows. Returns the columns that the table then has. #}
{% macro sluice_widen_columns(source_relation, target_relation) %}
  {{ return(adapter.dispatch('sluice_widen_columns', 'dbt')(source_relation, target_relation)) }}
{% endmacro %}

{% macro default__sluice_widen_columns(source_relation, target_relation) %}
  {% set columns = adapter.get_columns_in_relation(target_relation) %}
  {% set texts = {} %}
  {% for column in columns if column.is_string() and column.char_size is not none %}
    {% do texts.update({column.name: column}) %}
  {% endfor %}
  {% for incoming in (adapter.get_columns_in_relation(source_relation) if texts else []) %}
    {% if incoming.name in texts and texts[incoming.name].can_expand_to(incoming) %}
      {% do adapter.expand_target_column_types(from_relation=source_relation, to_relation=target_relation) %}
      {{ return(adapter.get_columns_in_relation(target_relation)) }}
    {% endif %}
  {% endfor %}
  {{ return(columns) }}
{% endmacro %}
