{% macro collect_freshness(source, loaded_at_field, filter) %}
  {{ return(adapter.dispatch('collect_freshness', 'dbt')(source, loaded_at_field, filter)) }}
{% endmacro %}

{% macro default__collect_freshness(source, loaded_at_field, filter) %}
  {% set rows = source ~ ('\nwhere ' ~ filter if filter else '') %}
  {{ return(sluice_measure_freshness('collect_freshness', 'select max(' ~ loaded_at_field ~ ')\nfrom ' ~ rows)) }}
{% endmacro %}

{% macro collect_freshness_custom_sql(source, loaded_at_query) %}
  {{ return(adapter.dispatch('collect_freshness_custom_sql', 'dbt')(source, loaded_at_query)) }}
{% endmacro %}

{% macro default__collect_freshness_custom_sql(source, loaded_at_query) %}
  {{ return(sluice_measure_freshness('collect_freshness_custom_sql', loaded_at_query)) }}
{% endmacro %}

{# Reads the one time that `latest_sql` gives, beside the database's clock. #}
{% macro sluice_measure_freshness(name, latest_sql) %}
  {% call statement(name, fetch_result=true, auto_begin=false) -%}
    select (
      {{ latest_sql }}
    ) as max_loaded_at, {{ current_timestamp() }} as snapshotted_at
  {%- endcall %}
  {{ return(load_result(name)) }}
{% endmacro %}
