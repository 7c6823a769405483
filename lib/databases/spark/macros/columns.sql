{% macro spark__get_columns_in_relation(relation) %}
  {% set columns = [] %}
  {% for column in sluice_spark_describe(relation, details=false).columns %}
    {% set sized = modules.re.fullmatch('decimal\\(\\d+,\\d+\\)', column.type) %}
    {% do columns.append((api.Column.from_description if sized else api.Column)(column.name, column.type)) %}
  {% endfor %}
  {{ return(columns) }}
{% endmacro %}

{# Strings have no length to outgrow. #}
{% macro spark__sluice_widen_columns(source_relation, target_relation) %}
  {{ return(adapter.get_columns_in_relation(target_relation)) }}
{% endmacro %}

{% macro spark__create_columns(relation, columns) %}
  {% do alter_relation_add_remove_columns(relation, columns) %}
{% endmacro %}

{% macro spark__alter_relation_add_remove_columns(relation, add_columns=none, remove_columns=none) %}
  {% if remove_columns %}
    {% set names = remove_columns | map(attribute='name') | list %}
    {% do sluice_spark_require_changeable(relation, 'drop ' ~ names | join(', ') ~ ' from') %}
    {% do run_query('alter table ' ~ relation.render() ~ ' drop columns (' ~ get_quoted_csv(names) ~ ')') %}
  {% endif %}
  {% if add_columns %}
    {% call statement('add_columns') -%}
      alter table {{ relation.render() }} add columns (
        {%- for column in add_columns %}{{ adapter.quote(column.name) }} {{ column.data_type }}{{ ', ' if not loop.last }}{% endfor -%}
      )
    {%- endcall %}
  {% endif %}
{% endmacro %}

{% macro spark__alter_column_type(relation, column_name, new_column_type) %}
  {% do sluice_spark_require_changeable(relation, 'change the type of ' ~ column_name ~ ' in') %}
  {% call statement('alter_column_type') -%}
    alter table {{ relation.render() }} alter column {{ adapter.quote(column_name) }} type {{ new_column_type }}
  {%- endcall %}
{% endmacro %}
