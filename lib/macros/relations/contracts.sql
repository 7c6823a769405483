{% macro sluice_has_contract() %}
  {% set contract = config.get('contract') %}
  {{ return(contract and contract.enforced) }}
{% endmacro %}

{% macro get_table_columns_and_constraints() %}
  {{ return(adapter.dispatch('get_table_columns_and_constraints', 'dbt')()) }}
{% endmacro %}

{% macro default__get_table_columns_and_constraints() %}
  {{ return(table_columns_and_constraints()) }}
{% endmacro %}

{% macro table_columns_and_constraints() -%}
  {%- set columns = adapter.render_raw_columns_constraints(raw_columns=model['columns']) -%}
  {%- set constraints = adapter.render_raw_model_constraints(raw_constraints=model['constraints']) -%}
  (
    {{ (columns + constraints) | join(',\n    ') }}
  )
{%- endmacro %}

{% macro default__get_column_names() -%}
  {%- for column in model['columns'].values() -%}
    {{ sluice_documented_name(column) }}{{ ', ' if not loop.last }}
  {%- endfor -%}
{%- endmacro %}

{% macro sluice_documented_name(column) -%}
  {{ adapter.quote(column['name']) if column.get('quote') else column['name'] }}
{%- endmacro %}

{# Puts the columns of a query in the order of the contract. #}
{% macro get_select_subquery(sql) %}
  {{ return(adapter.dispatch('get_select_subquery', 'dbt')(sql)) }}
{% endmacro %}

{% macro default__get_select_subquery(sql) %}
    select {{ adapter.dispatch('get_column_names', 'dbt')() }}
    from (
        {{ sql }}
    ) as model_subq
{%- endmacro %}

{# A query with the documented columns, from which the database's own names for their types are read. #}
{% macro get_empty_schema_sql(columns) %}
  {{ return(adapter.dispatch('get_empty_schema_sql', 'dbt')(columns)) }}
{% endmacro %}

{% macro default__get_empty_schema_sql(columns) %}
  {% set untyped = columns.values() | rejectattr('data_type') | map(attribute='name') | list %}
  {% if untyped %}
    {% do exceptions.column_type_missing(column_names=untyped) %}
  {% endif %}
  {% set fields, unscaled = [], [] %}
  {% for column in columns.values() %}
    {% do fields.append(dbt.cast('null', column['data_type']) | trim ~ ' as ' ~ sluice_documented_name(column)) %}
    {% if column['data_type'] | trim | lower in ['numeric', 'decimal', 'number'] %}
      {% do unscaled.append(column['name']) %}
    {% endif %}
  {% endfor %}
  {% if unscaled %}
    {% do exceptions.warn('These numeric columns have no precision and scale, so the database may round their values: '
      ~ unscaled | join(', ') ~ '. Write their data_type as in numeric(38, 6)') %}
  {% endif %}
  {{ return('select ' ~ fields | join(', ')) }}
{% endmacro %}

{% macro get_assert_columns_equivalent(sql) %}
  {{ return(adapter.dispatch('get_assert_columns_equivalent', 'dbt')(sql)) }}
{% endmacro %}

{% macro default__get_assert_columns_equivalent(sql) %}
  {{ return(assert_columns_equivalent(sql)) }}
{% endmacro %}

{% macro assert_columns_equivalent(sql) %}
  {% if not model['columns'] %}
    {% do exceptions.raise_contract_error([], []) %}
  {% endif %}
  {% set actual = format_columns(get_column_schema_from_query(sql, config.get('sql_header'))) %}
  {% set promised = format_columns(get_column_schema_from_query(get_empty_schema_sql(model['columns']))) %}
  {% for key in ['name', 'formatted'] %}
    {% if actual | map(attribute=key) | sort(case_sensitive=true) != promised | map(attribute=key) | sort(case_sensitive=true) %}
      {% do exceptions.raise_contract_error(promised, actual) %}
    {% endif %}
  {% endfor %}
  {{ return('') }}
{% endmacro %}

{% macro format_columns(columns) %}
  {% set format_column = adapter.dispatch('format_column', 'dbt') %}
  {% set formatted = [] %}
  {% for column in columns %}
    {% do formatted.append(format_column(column)) %}
  {% endfor %}
  {{ return(formatted) }}
{% endmacro %}

{% macro default__format_column(column) %}
  {{ return({'name': column.name, 'data_type': column.dtype, 'formatted': column.name | lower ~ ' ' ~ column.dtype}) }}
{% endmacro %}
