{% macro dist(dist) %}
  {%- set choice = (dist or 'auto').strip().lower() %}
  {%- if choice in ['all', 'even'] %}
    diststyle {{ choice }}
  {%- elif choice != 'auto' %}
    diststyle key distkey ({{ choice }})
  {%- endif %}
{% endmacro %}

{% macro sort(sort_type, sort) %}
  {%- if sort_type and sort_type not in ['compound', 'interleaved'] %}
    {%- do exceptions.raise_compiler_error('sort_type must be "compound" or "interleaved", but is "' ~ sort_type ~ '"') %}
  {%- elif sort %}
    {{ sort_type or 'compound' }} sortkey({{ sluice_as_list(sort) | join(',') }})
  {%- endif %}
{% endmacro %}

{% macro redshift__create_table_as(temporary, relation, sql) -%}
  {%- set name = relation.include(database=not temporary, schema=not temporary) -%}
  {%- set head = ('create temporary table ' if temporary else 'create table ') ~ name -%}
  {%- set storage = [
    'backup no' if config.get('backup') == false,
    dist(config.get('dist')),
    sort(config.get('sort_type'), config.get('sort')),
  ] | map('trim') | select | join(' ') -%}
  {{ sluice_preamble(sql) }}
  {%- if sluice_has_contract() %}
  {{ head }} {{ get_table_columns_and_constraints() }} {{ storage }};
  insert into {{ name }} (
    {{ get_select_subquery(sql) }}
  );
  {%- else %}
  {{ head }} {{ storage }} as (
    {{ sql }}
  );
  {%- endif %}
{%- endmacro %}

{% macro redshift__create_view_as(relation, sql) -%}
  {{ sluice_redshift_view_sql('create', relation, sql) }};
{%- endmacro %}

{% macro redshift__get_replace_view_sql(relation, sql) -%}
  {{ sluice_redshift_view_sql('create or replace', relation, sql) }}
{%- endmacro %}

{% macro sluice_redshift_view_sql(verb, relation, sql) -%}
  {{ sluice_preamble(sql) }}
  {{ verb }} view {{ relation }} as (
    {{ sql }}
  ){{ '' if config.get('bind', true) else ' with no schema binding' }}
{%- endmacro %}

{% macro redshift__get_create_index_sql(relation, index_dict) %}
  {% do exceptions.raise_compiler_error('Redshift has no indexes. Remove "indexes", and set "sort" instead') %}
{% endmacro %}

{# As in dbt, a seed takes `dist`, and neither `sort` nor `backup`. #}
{% macro redshift__create_csv_table(model, agate_table) %}
  {% set settings = model['config'] %}
  {{ return(sluice_create_seed_table(model, agate_table, settings.get('column_types') or {}, dist(settings.get('dist')))) }}
{% endmacro %}

{% macro redshift__load_csv_rows(model, agate_table) %}
  {% do dbt.default__load_csv_rows(model, agate_table) %}
  {{ return('insert into ' ~ this.render() ~ ' values (...)') }}
{% endmacro %}

{% macro redshift__get_batch_size() %}
  {{ return(500) }}
{% endmacro %}
