{#
  Returns this database's own macro for a safeguard, or none. It is not dispatched: a database that
  borrows another's macros may well lack that one's locks and catalog.
#}
{% macro sluice_opt_in(name) %}
  {{ return(dbt.get(adapter.type() ~ '__' ~ name)) }}
{% endmacro %}

{# Whether the run reads only some of the rows, so that one that is absent may still exist. #}
{% macro sluice_reads_in_part() %}
  {{ return(true if flags.EMPTY or invocation_args_dict.get('sample') else false) }}
{% endmacro %}

{# Under --empty the runner asks this, to learn whether a query gives rows all the same. #}
{% macro sluice_first_row_sql(sql) %}
  {{ return(adapter.dispatch('sluice_first_row_sql', 'dbt')(sql)) }}
{% endmacro %}

{% macro default__sluice_first_row_sql(sql) -%}
  {{ config.get('sql_header') or '' }}
  select 1 as found from (
    {{ sql }}
  ) as __dbt_sbq
  limit 1
{%- endmacro %}
