{# Apache Spark has no grants. These serve the servers that add them, such as Databricks. #}

{% macro spark__support_multiple_grantees_per_dcl_statement() %}
  {{ return(false) }}
{% endmacro %}

{# The grants on the relation itself, without those that it inherits and without its ownership. #}
{% macro sluice_spark_held_grants(grants_table) %}
  {% set held = {} %}
  {% for row in grants_table if row['ObjectType'] == 'TABLE' and row['ActionType'] != 'OWN' %}
    {% do held.setdefault(row['ActionType'], []).append(row['Principal']) %}
  {% endfor %}
  {{ return(held) }}
{% endmacro %}
