{% macro drop_relation(relation) %}
  {{ return(adapter.dispatch('drop_relation', 'dbt')(relation)) }}
{% endmacro %}

{% macro default__drop_relation(relation) %}
  {% do sluice_send('drop_relation', get_drop_sql(relation), auto_begin=false) %}
{% endmacro %}

{% macro drop_relation_if_exists(relation) %}
  {% do relation is none or adapter.drop_relation(relation) %}
{% endmacro %}

{% macro get_drop_sql(relation) %}
  {{ return(adapter.dispatch('get_drop_sql', 'dbt')(relation)) }}
{% endmacro %}

{% macro default__get_drop_sql(relation) %}
  {% set by_type = {'table': drop_table, 'view': drop_view, 'materialized_view': drop_materialized_view} %}
  {% set own = by_type.get(relation.type | string) %}
  {{ return(own(relation) if own else sluice_drop_sql(relation.type, relation)) }}
{% endmacro %}

{% macro sluice_drop_sql(kind, relation) %}
  {{ return(['drop', kind, 'if exists', relation.render(), 'cascade'] | join(' ')) }}
{% endmacro %}

{% macro drop_view(relation) %}
  {{ return(adapter.dispatch('drop_view', 'dbt')(relation)) }}
{% endmacro %}

{% macro default__drop_view(relation) %}
  {{ return(sluice_drop_sql('view', relation)) }}
{% endmacro %}

{% macro drop_table(relation) %}
  {{ return(adapter.dispatch('drop_table', 'dbt')(relation)) }}
{% endmacro %}

{% macro default__drop_table(relation) %}
  {{ return(sluice_drop_sql('table', relation)) }}
{% endmacro %}

{% macro drop_materialized_view(relation) %}
  {{ return(adapter.dispatch('drop_materialized_view', 'dbt')(relation)) }}
{% endmacro %}

{% macro default__drop_materialized_view(relation) %}
  {{ return(sluice_drop_sql('materialized view', relation)) }}
{% endmacro %}

{% macro truncate_relation(relation) %}
  {{ return(adapter.dispatch('truncate_relation', 'dbt')(relation)) }}
{% endmacro %}

{% macro default__truncate_relation(relation) %}
  {% do sluice_send('truncate_relation', 'truncate table ' ~ relation.render()) %}
{% endmacro %}
