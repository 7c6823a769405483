{% test unique(model, column_name) %}
  {{ return(adapter.dispatch('test_unique', 'dbt')(model, column_name)) }}
{% endtest %}

{% macro default__test_unique(model, column_name) %}
  {{ return(sluice_failing_values(model, column_name, 'unique_field', 'n_records > 1 and unique_field is not null')) }}
{% endmacro %}

{% test not_null(model, column_name) %}
  {{ return(adapter.dispatch('test_not_null', 'dbt')(model, column_name)) }}
{% endtest %}

{# A stored failure is only useful with the rest of its row. #}
{% macro default__test_not_null(model, column_name) %}
  {% set shown = '*' if should_store_failures() else column_name %}
  {{ return('select ' ~ shown ~ '\nfrom ' ~ model ~ '\nwhere ' ~ column_name ~ ' is null') }}
{% endmacro %}

{% test accepted_values(model, column_name, values, quote=True) %}
  {{ return(adapter.dispatch('test_accepted_values', 'dbt')(model, column_name, values, quote)) }}
{% endtest %}

{# Values are SQL: projects write an apostrophe in one as two. #}
{% macro default__test_accepted_values(model, column_name, values, quote=True) %}
  {% set mark = "'" if quote else '' %}
  {% set accepted = [] %}
  {% for value in values %}
    {% do accepted.append(mark ~ value ~ mark) %}
  {% endfor %}
  {{ return(sluice_failing_values(model, column_name, 'value_field', 'value_field not in (' ~ accepted | join(', ') ~ ')')) }}
{% endmacro %}

{% test relationships(model, column_name, to, field) %}
  {{ return(adapter.dispatch('test_relationships', 'dbt')(model, column_name, to, field)) }}
{% endtest %}

{% macro default__test_relationships(model, column_name, to, field) %}
select referring.from_field
from (
    select {{ column_name }} as from_field from {{ model }}
) referring
left join (
    select {{ field }} as known_key from {{ to }}
) referred
    on referring.from_field = referred.known_key
where referring.from_field is not null and referred.known_key is null
{% endmacro %}

{% test primary_key(model, column_name) %}
  {{ return(adapter.dispatch('test_primary_key', 'dbt')(model, column_name)) }}
{% endtest %}

{# One failure for each repeated value, and one for the nulls. #}
{% macro default__test_primary_key(model, column_name) %}
  {{ return(sluice_failing_values(model, column_name, 'key_field', 'n_records > 1 or key_field is null')) }}
{% endmacro %}

{# Counts the rows of each value, as `label` and `n_records`, and keeps those for which `fault` holds. #}
{% macro sluice_failing_values(model, column_name, label, fault) %}
select {{ label }}, n_records
from (
    select {{ column_name }} as {{ label }}, count(*) as n_records
    from {{ model }}
    group by {{ column_name }}
) tally
where {{ fault }}
{% endmacro %}
