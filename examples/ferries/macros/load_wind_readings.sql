{# Stands in for the loader that would fill this source in a real warehouse. #}
{% macro load_wind_readings() %}
    create schema if not exists harbour;
    create or replace table harbour.wind_v2 as
    from (values (date '2025-06-02', 9), (date '2025-06-03', 27), (date '2025-06-04', 6))
        as readings (measured_on, knots)
{% endmacro %}
