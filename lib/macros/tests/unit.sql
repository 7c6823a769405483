{% materialization unit, default %}
  {# Expected values are cast to the model's types, which an empty table of its query reveals. #}
  {% set probe = make_temp_relation(this.incorporate(type='table')) %}
  {% do run_query(get_create_table_as_sql(true, probe, get_empty_subquery_sql(sql))) %}
  {% set types, quoted = sluice_index_columns(get_columns_for_unit_tests(probe)) %}
  {% do adapter.drop_relation(probe) %}

  {% set rows = config.get('expected_rows') or [] %}
  {% set expected_sql = config.get('expected_sql') or get_expected_sql(rows, types, quoted) %}
  {% set compared = [] %}
  {% for name in (rows[0] if rows else quoted) %}
    {% do compared.append(quoted[name | lower]) %}
  {% endfor %}
  {% call statement('main', fetch_result=true) -%}
    {{ get_unit_test_sql(sql, expected_sql, compared) }}
  {%- endcall %}
  {% do adapter.commit() %}
  {{ return({'relations': []}) }}
{% endmaterialization %}

{% macro get_unit_test_sql(main_sql, expected_fixture_sql, expected_column_names) %}
  {{ return(adapter.dispatch('get_unit_test_sql', 'dbt')(main_sql, expected_fixture_sql, expected_column_names)) }}
{% endmacro %}

{% macro default__get_unit_test_sql(main_sql, expected_fixture_sql, expected_column_names) -%}
  {%- set columns = expected_column_names | join(', ') -%}
  {%- set side = adapter.quote('actual_or_expected') -%}
with dbt_internal_unit_test_actual as (
  select {{ columns }}, {{ dbt.string_literal('actual') }} as {{ side }}
  from (
    {{ main_sql }}
  ) _dbt_internal_unit_test_actual
),
dbt_internal_unit_test_expected as (
  select {{ columns }}, {{ dbt.string_literal('expected') }} as {{ side }}
  from (
    {{ expected_fixture_sql }}
  ) _dbt_internal_unit_test_expected
)
select * from dbt_internal_unit_test_actual
union all
select * from dbt_internal_unit_test_expected
{%- endmacro %}
