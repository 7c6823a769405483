{% macro snowflake__create_csv_table(model, agate_table) %}
  {{ return(sluice_create_seed_table(model, agate_table, model['config'].get('column_types') or {},
    kind='transient table' if model['config'].get('transient', true) else 'table')) }}
{% endmacro %}

{# The load itself replaces the old rows, in one transaction, unless it has none or is the project's own. #}
{% macro snowflake__reset_csv_table(model, full_refresh, old_relation, agate_table) %}
  {% if full_refresh or agate_table | length == 0 or adapter.is_overridden('load_csv_rows') %}
    {{ return(default__reset_csv_table(model, full_refresh, old_relation, agate_table)) }}
  {% endif %}
  {{ return('') }}
{% endmacro %}

{% macro snowflake__load_csv_rows(model, agate_table) %}
  {% set columns = get_seed_column_quoted_csv(model, agate_table.column_names) %}
  {# The transaction's own statements carry the seed's query comment. #}
  {% do run_query('begin') %}
  {% do adapter.load_seed_rows(this, agate_table, columns) %}
  {% do run_query('commit') %}
  {{ return('insert overwrite into ' ~ this.render() ~ ' (' ~ columns ~ ') values (...)') }}
{% endmacro %}
