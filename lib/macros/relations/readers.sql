{# For databases whose views follow a renamed relation, and so would be dropped with its backup. #}

{# Whether this node's swap goes through `sluice_hand_over`. #}
{% macro sluice_keeps_readers() %}
  {{ return(adapter.dispatch('sluice_keeps_readers', 'dbt')()) }}
{% endmacro %}

{% macro default__sluice_keeps_readers() %}
  {{ return(false) }}
{% endmacro %}

{#
  Renames `existing` to a backup, which it returns, and gives its name to `staged`. Without `staged`,
  the caller creates the successor. By the commit, the views that read the old one read the new.
  `main_sql` is the node's main statement, if that has yet to create `staged`.
#}
{% macro sluice_hand_over(existing, staged=none, main_sql=none) %}
  {% set backup = make_backup_relation(existing, existing.type) %}
  {% do adapter.dispatch('sluice_hand_over', 'dbt')(existing, backup, staged, main_sql) %}
  {% do adapter.cache_added(backup) %}
  {% do adapter.cache_added(existing.incorporate(type=staged.type) if staged else existing) %}
  {{ return(backup) }}
{% endmacro %}

{# Warns of the views that go with the backup of an earlier run. #}
{% macro sluice_announce_leftover(backup) %}
  {{ return(adapter.dispatch('sluice_announce_leftover', 'dbt')(backup)) }}
{% endmacro %}

{% macro sluice_was_carried_over(relation) %}
  {{ return(adapter.dispatch('sluice_was_carried_over', 'dbt')(relation)) }}
{% endmacro %}

{% macro default__sluice_was_carried_over(relation) %}
  {{ return(false) }}
{% endmacro %}
