{% materialization snapshot, adapter='spark' %}
  {% do sluice_spark_require_table_format('A snapshot') %}
  {% set existing = load_cached_relation(this) %}
  {% if existing and existing.is_table %}
    {% do sluice_spark_require_changeable(existing, 'continue the snapshot', 'copy its rows into a table of such a format') %}
  {% endif %}
  {{ return(materialization_snapshot_default()) }}
{% endmaterialization %}

{# Spark wants a value for every column, also for those that the snapshot's query no longer has. #}
{% macro spark__snapshot_merge_sql(target, source, insert_cols) %}
  {%- set staged = insert_cols | map('lower') | list %}
  {%- set gone = [] %}
  {%- for column in adapter.get_columns_in_relation(target) if column.quoted | lower not in staged %}
    {%- do gone.append(column.quoted) %}
  {%- endfor %}
  {%- set padded = '(select *, null as ' ~ gone | join(', null as ') ~ ' from ' ~ source ~ ')' %}
  {{- default__snapshot_merge_sql(target, padded if gone else source, insert_cols + gone) }}
{% endmacro %}

{% macro spark__snapshot_hash_arguments(args) -%}
  md5(
    {%- for argument in args -%}
      coalesce(cast({{ argument }} as string), ''){{ " || '|' || " if not loop.last }}
    {%- endfor -%}
  )
{%- endmacro %}

{% macro spark__snapshot_string_as_time(timestamp) -%}
  to_timestamp({{ sluice_literal(timestamp) }})
{%- endmacro %}
