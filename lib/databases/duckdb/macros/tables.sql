{# Implementations for DuckDB are always told the language. #}
{% macro create_table_as(temporary, relation, compiled_code, language='sql') %}
  {% set create = adapter.dispatch('create_table_as', 'dbt') %}
  {{ return(create(temporary, relation, compiled_code, language)) }}
{% endmacro %}

{% macro duckdb__create_table_as(temporary, relation, compiled_code, language='sql') -%}
  {%- if language == 'python' -%}
    {{ return(py_write_table(temporary, relation, compiled_code)) }}
  {%- elif language != 'sql' -%}
    {%- do exceptions.raise_compiler_error('Cannot create a table from code in "' ~ language ~ '": DuckDB takes SQL and Python') -%}
  {%- endif -%}
  {%- set layout = [] if temporary else sluice_ducklake_layout(relation) -%}
  {%- if temporary -%}
    {{ sluice_create_table('temporary table', relation.include(database=false, schema=false), compiled_code, constrained=false) }}
  {%- elif layout -%}
    {#- A layout applies to the rows written after it is set. -#}
    {{ sluice_create_table('table', relation, dbt.default__get_empty_subquery_sql(compiled_code), true, sluice_table_options(relation)) }}
    {%- for clause in layout %}
    alter table {{ relation }} set {{ clause }};
    {%- endfor %}
    insert into {{ relation }} by name (
      {{ compiled_code }}
    );
  {%- else -%}
    {{ sluice_create_table('table', relation, compiled_code, true, sluice_table_options(relation)) }}
  {%- endif -%}
{%- endmacro %}

{# What stands between a table's name, or its columns, and `as`. #}
{% macro create_table_options(relation, temporary) %}
  {{ return(adapter.dispatch('create_table_options', 'dbt')(relation, temporary)) }}
{% endmacro %}

{% macro duckdb__create_table_options(relation, temporary) %}
  {% set properties = config.get('table_properties') %}
  {% if properties is not none and properties is not string %}
    {% do exceptions.raise_compiler_error('table_properties must be a string of SQL, but is ' ~ properties) %}
  {% endif %}
  {{ return('' if temporary else properties or '') }}
{% endmacro %}

{% macro sluice_table_options(relation) %}
  {% set keys = sluice_layout_keys('partitioned_by', 'partition_by') %}
  {% set native = keys and adapter.catalog_supports_native_partitioned_by(relation) %}
  {{ return((('partitioned by (' ~ keys ~ ') ' if native else '') ~ (create_table_options(relation, false) or '')) | trim) }}
{% endmacro %}

{% macro sluice_ducklake_layout(relation) %}
  {% set clauses = [] %}
  {% for setting, alias in [('partitioned_by', 'partition_by'), ('sorted_by', 'sort_by')] %}
    {% set keys = sluice_layout_keys(setting, alias) %}
    {% if keys and adapter.is_ducklake(relation) %}
      {% do clauses.append(setting | replace('_', ' ') ~ ' (' ~ keys ~ ')') %}
    {% elif keys and not (setting == 'partitioned_by' and adapter.catalog_supports_native_partitioned_by(relation)) %}
      {% do adapter.warn_once('Ignoring ' ~ setting ~ ' of ' ~ this ~ ': it applies to DuckLake tables') %}
    {% endif %}
  {% endfor %}
  {{ return(clauses) }}
{% endmacro %}

{% macro sluice_layout_keys(setting, alias) %}
  {% set keys = config.get(setting) or config.get(alias) %}
  {{ return(sluice_as_list(keys) | join(', ') if keys else '') }}
{% endmacro %}
