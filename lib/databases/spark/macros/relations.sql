{# What is temporary is a view of the session: it stores no rows, and no failure can leave it behind. #}
{% macro spark__make_temp_relation(base_relation, suffix='__dbt_tmp') %}
  {{ return(base_relation.incorporate(path={'schema': none, 'identifier': base_relation.identifier ~ suffix}, type='view')) }}
{% endmacro %}

{% macro spark__create_table_as(temporary, relation, sql, language='sql') -%}
  {%- do sluice_spark_preamble(sql) %}
  {%- if temporary %}
  create or replace temporary view {{ relation.include(schema=false).render() }} as
  {{ sql }}
  {%- else %}
  {{ sluice_spark_create_table() }} {{ relation.render() }}
  {{ sluice_spark_table_clauses(relation) }}
  as
  {{ get_select_subquery(sql) if sluice_has_contract() else sql }}
  {%- endif %}
{% endmacro %}

{% macro spark__create_view_as(relation, sql) -%}
  {%- do sluice_spark_preamble(sql) %}
  create or replace view {{ relation.render() }}
  {{ sluice_spark_view_columns(relation, sql) }}
  {{ sluice_spark_comment_clause() }}
  {{ sluice_spark_properties('tblproperties', config.get('tblproperties')) }}
  as
  {{ sql }}
{% endmacro %}

{# The header runs once, ahead of every statement that reads the query. The session keeps its effect. #}
{% macro sluice_spark_preamble(sql) %}
  {% if config.get('sql_header') %}
    {% do run_query(config.get('sql_header')) %}
  {% endif %}
  {% do sluice_preamble(sql) %}
{% endmacro %}

{% macro spark__get_empty_subquery_sql(select_sql, select_sql_header=none) %}
  {{ return(dbt.default__get_empty_subquery_sql(select_sql)) }}
{% endmacro %}

{% macro sluice_spark_create_table() %}
  {{ return('create or replace table' if sluice_spark_replaces_tables() else 'create table') }}
{% endmacro %}

{% macro sluice_spark_replaces_tables() %}
  {{ return(sluice_spark_file_format() | lower in ['delta', 'iceberg']) }}
{% endmacro %}

{# Nothing is staged under another name, so there are no leftovers to look for. #}
{% macro spark__sluice_prepare_build(relation) %}
{% endmacro %}

{#
  A table is not built aside and renamed: on an object store a rename copies every file, and some
  catalogs cannot rename at all.
#}
{% macro spark__sluice_replace_relation(relation) %}
  {% set create_sql = get_create_sql(relation, sql) %}
  {% set existing = load_cached_relation(relation) %}
  {% if existing and not sluice_spark_can_replace(existing, relation) %}
    {# A query that Spark would refuse outright must not cost the old table. #}
    {% do run_query('describe query ' ~ sql) %}
    {% do sluice_spark_make_room(existing, relation) %}
  {% endif %}
  {% call statement('main') -%}
    {{ create_sql }}
  {%- endcall %}
  {% if relation.is_table and sluice_has_contract() %}
    {% do sluice_spark_add_constraints(relation) %}
  {% endif %}
  {{ return([]) }}
{% endmacro %}

{% macro sluice_spark_can_replace(existing, relation) %}
  {% if existing.is_view or relation.is_view %}
    {# Where Iceberg is the session catalog, `create or replace view` succeeds and keeps the old query. #}
    {{ return(existing.type == relation.type
      and 'iceberg' not in run_query('set spark.sql.catalog.spark_catalog').rows[0][1] | lower) }}
  {% endif %}
  {{ return(sluice_spark_replaces_tables()
    and sluice_spark_describe(existing).details.get('Provider') | lower == sluice_spark_file_format() | lower) }}
{% endmacro %}

{# Dropping a table that has a location leaves its files. Only those may be written over. #}
{% macro sluice_spark_make_room(existing, relation) %}
  {% set location = sluice_spark_location(relation) if existing.is_table and relation.is_table else none %}
  {% if location %}
    {% set stored = sluice_spark_describe(existing).details.get('Location') or '' %}
    {% set without_scheme = modules.re.sub('^\\w+:(//[^/]*)?', '', stored) %}
    {% if location | replace('file://', 'file:') in [stored, without_scheme] %}
      {% do run_query('set spark.sql.legacy.allowNonEmptyLocationInCTAS = true') %}
    {% endif %}
  {% endif %}
  {% do adapter.drop_relation(existing) %}
{% endmacro %}

{# Only Delta has constraints. Rendering the others raises the warning that they are not enforced. #}
{% macro sluice_spark_add_constraints(relation) %}
  {% set enforced = ['not_null', 'check'] if sluice_spark_file_format() == 'delta' else [] %}
  {% set constraints = model['constraints'] | list %}
  {% for column in model['columns'].values() %}
    {% for constraint in column['constraints'] %}
      {% do constraints.append(dict(constraint, columns=[sluice_documented_name(column)])) %}
    {% endfor %}
  {% endfor %}
  {% do adapter.render_raw_model_constraints(constraints | rejectattr('type', 'in', enforced) | list) %}
  {% for constraint in constraints if constraint['type'] in enforced %}
    {% set alter = 'alter table ' ~ relation.render() %}
    {% if constraint['type'] == 'check' %}
      {% set name = constraint.get('name') or 'check_' ~ local_md5(constraint['expression']) %}
      {% do run_query(alter ~ ' add constraint ' ~ name ~ ' check (' ~ constraint['expression'] ~ ')') %}
    {% else %}
      {% for column in constraint['columns'] %}
        {% do run_query(alter ~ ' alter column ' ~ column ~ ' set not null') %}
      {% endfor %}
    {% endif %}
  {% endfor %}
{% endmacro %}

{% macro spark__drop_view(relation) -%}
  drop view if exists {{ relation.render() }}
{%- endmacro %}

{% macro spark__drop_table(relation) -%}
  drop table if exists {{ relation.render() }}{{ ' purge' if execute and sluice_spark_drop_leaves_files(relation) }}
{%- endmacro %}

{# Iceberg's session catalog drops other tables without their files, which then block the name. #}
{% macro sluice_spark_drop_leaves_files(relation) %}
  {% if 'iceberg' not in run_query('set spark.sql.catalog.spark_catalog').rows[0][1] %}
    {{ return(false) }}
  {% endif %}
  {% set details = sluice_spark_describe(relation).details %}
  {{ return(details.get('Type') == 'MANAGED' and not sluice_spark_is_table_format(details.get('Provider'))) }}
{% endmacro %}

{% macro spark__rename_relation(from_relation, to_relation) %}
  {% call statement('rename_relation') -%}
    alter {{ 'view' if from_relation.is_view else 'table' }} {{ from_relation.render() }} rename to {{ to_relation.render() }}
  {%- endcall %}
{% endmacro %}

{% macro spark__can_clone_table() %}
  {{ return(sluice_spark_file_format() == 'delta') }}
{% endmacro %}

{% macro spark__create_or_replace_clone(this_relation, defer_relation) %}
    create or replace table {{ this_relation.render() }} shallow clone {{ defer_relation.render() }}
{% endmacro %}

{% macro spark__scalar_function_sql(target_relation) %}
  {% do exceptions.raise_not_implemented('Sluice cannot build functions on Spark. Create the function in an on-run-start hook') %}
{% endmacro %}
