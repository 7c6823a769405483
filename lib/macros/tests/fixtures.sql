{% macro get_columns_for_unit_tests(relation) %}
  {{ return(adapter.dispatch('get_columns_for_unit_tests', 'dbt')(relation)) }}
{% endmacro %}

{% macro default__get_columns_for_unit_tests(relation) %}
  {{ return(adapter.get_columns_in_relation(relation)) }}
{% endmacro %}

{# Returns two dicts by lower-case name: the types of the columns, and their quoted names. #}
{% macro sluice_index_columns(columns) %}
  {% set types, quoted = {}, {} %}
  {% for column in columns %}
    {% do types.update({column.name | lower: column.data_type}) %}
    {% do quoted.update({column.name | lower: adapter.quote(column.name)}) %}
  {% endfor %}
  {{ return((types, quoted)) }}
{% endmacro %}

{# The query that stands in for an input of a unit test. Columns that a row leaves out are null. #}
{% macro get_fixture_sql(rows, column_name_to_data_types) %}
  {% set types, quoted = column_name_to_data_types, {} %}
  {% if not types %}
    {% set input = defer_relation if defer_relation and not load_relation(this) else this %}
    {% set types, quoted = sluice_index_columns(get_columns_for_unit_tests(input)) %}
  {% endif %}
  {% if not types %}
    {% do exceptions.raise_compiler_error('Cannot read the columns of ' ~ this ~ ', an input of this unit test, because it does not exist. '
      ~ 'Build it first (--empty is enough), or give the input a fixture with format: sql') %}
  {% endif %}

  {% set nulls = {} %}
  {% for name, type in types.items() %}
    {% do nulls.update({name: safe_cast('null', type) | trim}) %}
  {% endfor %}
  {% do validate_fixture_rows(rows, 1) %}
  {% set selects = [] %}
  {% for row in rows or [{}] %}
    {% set cells = nulls.copy() %}
    {% do cells.update(format_row(row, types)) %}
    {% do selects.append(sluice_select_cells(cells, cells, quoted)) %}
  {% endfor %}
  {{ return(selects | join('\nunion all\n') ~ ('' if rows else '\nlimit 0')) }}
{% endmacro %}

{% macro get_expected_sql(rows, column_name_to_data_types, column_name_to_quoted) %}
  {% if not rows %}
    {{ return('select * from dbt_internal_unit_test_actual\nlimit 0') }}
  {% endif %}
  {% set names = rows[0] | map('lower') | list %}
  {% set selects = [] %}
  {% for row in rows %}
    {% set cells = format_row(row, column_name_to_data_types) %}
    {% if cells | sort != names | sort %}
      {% do exceptions.raise_compiler_error('Every expected row must have the same columns, but row ' ~ loop.index
        ~ ' has ' ~ cells | join(', ') ~ ' and row 1 has ' ~ names | join(', ')) %}
    {% endif %}
    {% do selects.append(sluice_select_cells(cells, names, column_name_to_quoted)) %}
  {% endfor %}
  {{ return(selects | join('\nunion all\n')) }}
{% endmacro %}

{% macro sluice_select_cells(cells, names, quoted) -%}
  select {% for name in names %}{{ cells[name] | trim }} as {{ quoted.get(name, name) }}{{ ', ' if not loop.last }}{% endfor %}
{%- endmacro %}

{# Turns the values of a row into SQL, by lower-case column name. #}
{% macro format_row(row, column_name_to_data_types) %}
  {% set cells = {} %}
  {% for written_name, value in row.items() %}
    {% set name = written_name | lower %}
    {% if name not in column_name_to_data_types %}
      {% set fault = 'A row has more cells than the header' if written_name is none else 'Invalid column name "' ~ written_name ~ '"' %}
      {% do exceptions.raise_compiler_error(fault ~ ' in the fixture for '
        ~ ('the expected rows' if model.resource_type == 'unit_test' else '"' ~ model.name ~ '"')
        ~ '. The columns are: ' ~ column_name_to_data_types | join(', ')) %}
    {% endif %}
    {% set type = column_name_to_data_types[name] %}
    {% if (value is string or value is none) and 'varying' in type | lower %}
      {# A cast to a length would cut longer text short without a word. #}
      {% set type = modules.re.sub('(?i)(varying) *\\(\\d+\\)', '\\1', type) %}
    {% endif %}
    {% set literal = dbt.string_literal(dbt.escape_single_quotes(value)) if value is string else 'null' if value is none else value %}
    {% do cells.update({name: safe_cast(literal, type)}) %}
  {% endfor %}
  {{ return(cells) }}
{% endmacro %}

{# A place for a database to refuse rows that it cannot express. Postgres and DuckDB take any. #}
{% macro validate_fixture_rows(rows, row_number) %}
  {{ return(adapter.dispatch('validate_fixture_rows', 'dbt')(rows, row_number)) }}
{% endmacro %}

{% macro default__validate_fixture_rows(rows, row_number) %}
  {{ return('') }}
{% endmacro %}
