{% macro duckdb__create_csv_table(model, agate_table) %}
  {% set types = {} %}
  {% for name, type in (model['config'].get('column_types') or {}).items() %}
    {% do types.update({name: duckdb__type_float() if type | trim | lower == 'float' else type}) %}
  {% endfor %}
  {{ return(sluice_create_seed_table(model, agate_table, types, sluice_table_options(this))) }}
{% endmacro %}

{% macro duckdb__reset_csv_table(model, full_refresh, old_relation, agate_table) %}
  {% if not full_refresh %}
    {% do sluice_load_indexes(old_relation) %}
  {% endif %}
  {{ return(dbt.default__reset_csv_table(model, full_refresh, old_relation, agate_table)) }}
{% endmacro %}

{% macro duckdb__get_binding_char() %}
  {{ return(adapter.get_binding_char()) }}
{% endmacro %}
