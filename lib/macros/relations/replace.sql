{# One script that puts `target_relation` in the place of `existing_relation`, whatever their types. #}
{% macro get_replace_sql(existing_relation, target_relation, sql) %}
  {{ return(adapter.dispatch('get_replace_sql', 'dbt')(existing_relation, target_relation, sql)) }}
{% endmacro %}

{% macro default__get_replace_sql(existing_relation, target_relation, sql) %}
  {% set in_place = existing_relation.type == target_relation.type and existing_relation.can_be_replaced %}
  {% if in_place and existing_relation.is_view %}
    {{ return(get_replace_view_sql(target_relation, sql)) }}
  {% elif in_place and existing_relation.is_table %}
    {{ return(get_replace_table_sql(target_relation, sql)) }}
  {% elif in_place and existing_relation.is_materialized_view %}
    {{ return(get_replace_materialized_view_sql(target_relation, sql)) }}
  {% endif %}

  {% set backed_up = existing_relation.can_be_renamed %}
  {% set vacate = get_create_backup_sql(existing_relation) if backed_up else get_drop_sql(existing_relation) %}
  {% if target_relation.can_be_renamed %}
    {% set steps = [get_create_intermediate_sql(target_relation, sql), vacate, get_rename_intermediate_sql(target_relation)] %}
  {% else %}
    {% set steps = [vacate, get_create_sql(target_relation, sql)] %}
  {% endif %}
  {{ return((steps + ([get_drop_backup_sql(existing_relation)] if backed_up else [])) | join(';\n')) }}
{% endmacro %}

{% macro get_replace_view_sql(relation, sql) %}
  {{ return(adapter.dispatch('get_replace_view_sql', 'dbt')(relation, sql)) }}
{% endmacro %}

{% macro default__get_replace_view_sql(relation, sql) %}
  {{ sluice_unsupported('get_replace_view_sql') }}
{% endmacro %}

{% macro get_replace_table_sql(relation, sql) %}
  {{ return(adapter.dispatch('get_replace_table_sql', 'dbt')(relation, sql)) }}
{% endmacro %}

{% macro default__get_replace_table_sql(relation, sql) %}
  {{ sluice_unsupported('get_replace_table_sql') }}
{% endmacro %}

{% macro get_replace_materialized_view_sql(relation, sql) %}
  {{ return(adapter.dispatch('get_replace_materialized_view_sql', 'dbt')(relation, sql)) }}
{% endmacro %}

{% macro default__get_replace_materialized_view_sql(relation, sql) %}
  {{ sluice_unsupported('get_replace_materialized_view_sql') }}
{% endmacro %}

{% macro get_create_intermediate_sql(relation, sql) %}
  {{ return(adapter.dispatch('get_create_intermediate_sql', 'dbt')(relation, sql)) }}
{% endmacro %}

{% macro default__get_create_intermediate_sql(relation, sql) %}
  {%- set intermediate = make_intermediate_relation(relation) %}
  {{ get_drop_sql(intermediate) }};
  {{ get_create_sql(intermediate, sql) }}
{% endmacro %}

{% macro get_rename_intermediate_sql(relation) %}
  {{ return(adapter.dispatch('get_rename_intermediate_sql', 'dbt')(relation)) }}
{% endmacro %}

{% macro default__get_rename_intermediate_sql(relation) %}
  {{ get_rename_sql(make_intermediate_relation(relation), adapter.quote_as_configured(relation.identifier, 'identifier')) }}
{% endmacro %}

{% macro get_create_backup_sql(relation) %}
  {{ return(adapter.dispatch('get_create_backup_sql', 'dbt')(relation)) }}
{% endmacro %}

{% macro default__get_create_backup_sql(relation) %}
  {%- set backup = make_backup_relation(relation, relation.type) %}
  {{ get_drop_sql(backup) }};
  {{ get_rename_sql(relation, adapter.quote_as_configured(backup.identifier, 'identifier')) }}
{% endmacro %}

{% macro get_drop_backup_sql(relation) %}
  {{ return(adapter.dispatch('get_drop_backup_sql', 'dbt')(relation)) }}
{% endmacro %}

{% macro default__get_drop_backup_sql(relation) %}
  {{ get_drop_sql(make_backup_relation(relation, relation.type)) }}
{% endmacro %}
