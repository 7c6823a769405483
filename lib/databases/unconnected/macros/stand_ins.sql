{# What only the type's own adapter could answer counts as a query, which parsing passes over. #}
{% macro sluice_unsupported(macro_name) %}
  {% do sluice_send(none, 'select 1', auto_begin=false) %}
{% endmacro %}

{% macro default__current_timestamp() -%}
  current_timestamp
{%- endmacro %}
