{% macro postgres__create_table_as(temporary, relation, sql) -%}
  {%- set kind = 'temporary table' if temporary else 'unlogged table' if config.get('unlogged') else 'table' -%}
  {{ sluice_create_table(kind, relation, sql, constrained=not temporary) }}
{%- endmacro %}

{% macro postgres__get_replace_view_sql(relation, sql) -%}
  {{ sluice_preamble(sql) }}
  create or replace view {{ relation }} as (
    {{ sql }}
  );
{%- endmacro %}

{# Postgres has no `create or replace table`. #}
{% macro postgres__get_replace_table_sql(relation, sql) %}
  {{ get_create_intermediate_sql(relation, sql) }};
  {{ get_drop_sql(relation) }};
  {{ get_rename_intermediate_sql(relation) }}
{% endmacro %}

{% macro postgres__drop_view(relation) -%}
  {{ dbt.default__drop_view(relation) }}
{%- endmacro %}

{% macro postgres__drop_table(relation) -%}
  {{ dbt.default__drop_table(relation) }}
{%- endmacro %}

{% macro postgres__drop_materialized_view(relation) -%}
  {{ dbt.default__drop_materialized_view(relation) }}
{%- endmacro %}

{% macro postgres__get_rename_view_sql(relation, new_name) -%}
  alter view {{ relation }} rename to {{ new_name }}
{%- endmacro %}

{% macro postgres__get_rename_table_sql(relation, new_name) -%}
  alter table {{ relation }} rename to {{ new_name }}
{%- endmacro %}

{% macro postgres__get_rename_materialized_view_sql(relation, new_name) -%}
  alter materialized view {{ relation }} rename to {{ new_name }}
{%- endmacro %}

{# Shortens the name to leave room for the suffix. With `dstring`, the time of day follows the suffix. #}
{% macro postgres__make_relation_with_suffix(base_relation, suffix, dstring) %}
  {% set ending = suffix ~ (modules.datetime.datetime.now().strftime('%H%M%S%f') if dstring else '') %}
  {% set room = base_relation.relation_max_name_length() - ending | length %}
  {% if room < 0 %}
    {% do exceptions.raise_compiler_error('The suffix "' ~ ending ~ '" is longer than the '
      ~ base_relation.relation_max_name_length() ~ ' characters that Postgres allows in a name') %}
  {% endif %}
  {{ return(base_relation.incorporate(path={'identifier': base_relation.identifier[:room] ~ ending})) }}
{% endmacro %}

{% macro postgres__make_intermediate_relation(base_relation, suffix) %}
  {{ return(postgres__make_relation_with_suffix(base_relation, suffix, dstring=false)) }}
{% endmacro %}

{% macro postgres__make_temp_relation(base_relation, suffix) %}
  {% set relation = postgres__make_relation_with_suffix(base_relation, suffix, dstring=true) %}
  {{ return(relation.incorporate(path={'database': none, 'schema': none})) }}
{% endmacro %}

{% macro postgres__make_backup_relation(base_relation, backup_relation_type, suffix) %}
  {% set relation = postgres__make_relation_with_suffix(base_relation, suffix, dstring=false) %}
  {{ return(relation.incorporate(type=backup_relation_type)) }}
{% endmacro %}
