{% macro spark__create_csv_table(model, agate_table) %}
  {% set types = model['config'].get('column_types') or {} %}
  {% set definitions, nulls = [], [] %}
  {% for name in agate_table.column_names %}
    {% set column = adapter.quote_seed_column(name | string, model['config'].get('quote_columns')) %}
    {% set type = types.get(name) or adapter.convert_type(agate_table, loop.index0) %}
    {% do definitions.append(column ~ ' ' ~ type) %}
    {% do nulls.append('cast(null as ' ~ type ~ ') as ' ~ column) %}
  {% endfor %}
  {% set create_sql -%}
    {{ sluice_spark_create_table() }} {{ this.render() }}
    {%- if config.get('location_root') %}
    {#- A list of columns would adopt whatever files are there as the table's rows. #}
    {{ sluice_spark_table_clauses(this) }}
    as select {{ nulls | join(', ') }} where false
    {%- else %} ({{ definitions | join(', ') }})
    {{ sluice_spark_table_clauses(this) }}
    {%- endif %}
  {%- endset %}
  {% call statement() %}{{ create_sql }}{% endcall %}
  {{ return(create_sql) }}
{% endmacro %}

{# The table is always made anew, because Spark cannot truncate one that has a location. #}
{% macro spark__reset_csv_table(model, full_refresh, old_relation, agate_table) %}
  {% set relation = this.incorporate(type='table') %}
  {% do sluice_spark_table_clauses(relation) %}
  {% if not sluice_spark_can_replace(old_relation, relation) %}
    {% do sluice_spark_make_room(old_relation, relation) %}
  {% endif %}
  {{ return(create_csv_table(model, agate_table)) }}
{% endmacro %}

{% macro spark__load_csv_rows(model, agate_table) %}
  {% set columns = get_seed_column_quoted_csv(model, agate_table.column_names) %}
  {% do adapter.load_seed_rows(this, agate_table, columns) %}
  {{ return('-- The rows are inserted in bulk into ' ~ this.render() ~ ' (' ~ columns ~ ')') }}
{% endmacro %}
