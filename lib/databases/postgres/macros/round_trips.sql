{#
  A rebuild takes two round trips: one creates and swaps, and one commits and drops. A project's own
  form of a macro that this would skip gets the steps one by one.
#}

{% macro postgres__sluice_replace_relation(relation) %}
  {% if not sluice_keeps_readers() or adapter.is_overridden('statement') or config.get('indexes')
    or adapter.is_overridden('create_indexes') %}
    {{ return(dbt.default__sluice_replace_relation(relation)) }}
  {% endif %}
  {% set existing = load_cached_relation(relation) %}
  {% if not existing %}
    {% do sluice_send_with_main(sluice_create_sql(relation)) %}
    {{ return([]) }}
  {% endif %}
  {% set staged = make_intermediate_relation(relation) %}
  {{ return([sluice_hand_over(existing, staged, sluice_create_sql(staged))]) }}
{% endmacro %}

{# Sends the node's main statement along with `next_sql`, and returns the table of the last. #}
{% macro sluice_send_with_main(main_sql, next_sql=none) %}
  {% do write(main_sql) %}
  {% set results = adapter.execute_all([main_sql, next_sql] if next_sql else [main_sql]) %}
  {% do store_result('main', response=results[0][0], agate_table=results[0][1]) %}
  {{ return(results[-1][1]) }}
{% endmacro %}

{# If the commit fails there is no backup, so the drop need not wait for its answer. #}
{% macro sluice_commit_and_drop_backup(backup) %}
  {% if adapter.is_overridden('statement') or adapter.is_overridden('drop_relation') %}
    {{ return(dbt.default__sluice_commit_and_drop([backup])) }}
  {% endif %}
  {% do adapter.cache_dropped(backup) %}
  {% do adapter.commit_and_drop(get_drop_sql(backup)) %}
{% endmacro %}
