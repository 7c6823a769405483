{# How many bits it takes to number `upper_bound` rows. #}
{% macro get_powers_of_two(upper_bound) %}
  {{ return(adapter.dispatch('get_powers_of_two', 'dbt')(upper_bound)) }}
{% endmacro %}

{% macro default__get_powers_of_two(upper_bound) %}
  {% if upper_bound <= 0 %}
    {% do exceptions.raise_compiler_error('A series needs an upper bound above 0, but got ' ~ upper_bound) %}
  {% endif %}
  {% for bits in range(1, 100) %}
    {% if 2 ** bits >= upper_bound %}
      {{ return(bits) }}
    {% endif %}
  {% endfor %}
{% endmacro %}

{% macro generate_series(upper_bound) %}
  {{ return(adapter.dispatch('generate_series', 'dbt')(upper_bound)) }}
{% endmacro %}

{% macro default__generate_series(upper_bound) %}
  {#- Each bit is a table of two rows, worth nothing or its power of two. Their product has every sum once. #}
  {%- set bits = range(dbt.get_powers_of_two(upper_bound)) %}
    select generated_number
    from (
        select 1{% for bit in bits %} + bit_{{ bit }}.worth{% endfor %} as generated_number
        {%- for bit in bits %}
        {{ 'from' if loop.first else 'cross join' }} (select 0 as worth union all select power(2, {{ bit }})) bit_{{ bit }}
        {%- endfor %}
    ) sums
    where generated_number <= {{ upper_bound }}
    order by generated_number
{% endmacro %}

{% macro get_intervals_between(start_date, end_date, datepart) %}
  {{ return(adapter.dispatch('get_intervals_between', 'dbt')(start_date, end_date, datepart)) }}
{% endmacro %}

{% macro default__get_intervals_between(start_date, end_date, datepart) %}
  {% call statement('get_intervals_between', fetch_result=true) %}
    select {{ dbt.datediff(start_date, end_date, datepart) }}
  {% endcall %}
  {# Parsing runs no query, and still has to render a series. #}
  {% set result = load_result('get_intervals_between') %}
  {{ return(result.data[0][0] if result and result.data else 1) }}
{% endmacro %}

{% macro date_spine(datepart, start_date, end_date) %}
  {{ return(adapter.dispatch('date_spine', 'dbt')(datepart, start_date, end_date)) }}
{% endmacro %}

{% macro default__date_spine(datepart, start_date, end_date) %}
  {%- set column = 'date_' ~ datepart %}
  {%- set steps_from_start = 'cast(generated_number - 1 as ' ~ dbt.type_int() ~ ')' %}
  {#- The outermost query has no clause, so that a model can add its own. #}
    select {{ column }}
    from (
        select {{ column }}
        from (
            select {{ dbt.dateadd(datepart, steps_from_start, start_date) }} as {{ column }}
            from ({{ dbt.generate_series(dbt.get_intervals_between(start_date, end_date, datepart)) }}) steps
        ) moments
        where {{ column }} <= {{ end_date }}
    ) spine
{% endmacro %}
