{# Creating, replacing, renaming and dropping relations of any type. #}

{% macro sluice_snowflake_kind(relation) %}
  {{ return('iceberg table' if relation.is_table and relation.is_iceberg_format else relation.type | replace('_', ' ')) }}
{% endmacro %}

{% macro snowflake__get_create_sql(relation, sql) %}
  {% if relation.is_dynamic_table %}
    {{ return(snowflake__get_create_dynamic_table_as_sql(relation, sql)) }}
  {% elif relation.is_interactive_table %}
    {{ return(snowflake__get_create_interactive_table_as_sql(relation, sql)) }}
  {% endif %}
  {{ return(default__get_create_sql(relation, sql)) }}
{% endmacro %}

{% macro snowflake__get_replace_sql(existing_relation, target_relation, sql) %}
  {% if existing_relation.is_dynamic_table and target_relation.is_dynamic_table %}
    {{ return(snowflake__get_replace_dynamic_table_sql(target_relation, sql)) }}
  {% elif existing_relation.is_interactive_table and target_relation.is_interactive_table %}
    {{ return(snowflake__get_replace_interactive_table_sql(target_relation, sql)) }}
  {% endif %}
  {{ return(default__get_replace_sql(existing_relation, target_relation, sql)) }}
{% endmacro %}

{% macro snowflake__get_drop_sql(relation) %}
  {% if relation.is_dynamic_table %}
    {{ return(snowflake__get_drop_dynamic_table_sql(relation)) }}
  {% elif relation.is_interactive_table %}
    {{ return('drop table if exists ' ~ relation.render()) }}
  {% endif %}
  {{ return(default__get_drop_sql(relation)) }}
{% endmacro %}

{% macro snowflake__get_drop_dynamic_table_sql(relation) -%}
  drop dynamic table if exists {{ relation.render() }}
{%- endmacro %}

{% macro snowflake__drop_table(relation) -%}
  drop table if exists {{ relation.render() }}{{ ' cascade' if not snowflake__is_catalog_linked_database(relation) }}
{%- endmacro %}

{# A new name without a schema would move the relation into the session's schema, so these give whole names. #}
{% macro snowflake__rename_relation(from_relation, to_relation) %}
  {% call statement('rename_relation') -%}
    alter table {{ from_relation.render() }} rename to {{ to_relation.render() }}
  {%- endcall %}
{% endmacro %}

{% macro snowflake__get_rename_sql(relation, new_name) %}
  {% if relation.is_interactive_table %}
    {{ return(get_rename_table_sql(relation, new_name)) }}
  {% endif %}
  {{ return(default__get_rename_sql(relation, new_name)) }}
{% endmacro %}

{% macro snowflake__get_rename_table_sql(relation, new_name) -%}
  alter table {{ relation.render() }} rename to {{ new_name }}
{%- endmacro %}

{% macro snowflake__get_rename_view_sql(relation, new_name) -%}
  alter view {{ relation.render() }} rename to {{ new_name }}
{%- endmacro %}

{% macro snowflake__get_rename_materialized_view_sql(relation, new_name) -%}
  alter dynamic table {{ relation.render() }} rename to {{ new_name }}
{%- endmacro %}

{% macro snowflake__get_rename_intermediate_sql(relation) %}
  {{ return(get_rename_sql(make_intermediate_relation(relation), relation)) }}
{% endmacro %}

{% macro snowflake__get_create_backup_sql(relation) %}
  {% set backup = make_backup_relation(relation, relation.type) %}
  {{ return(get_drop_sql(backup) ~ ';\n' ~ get_rename_sql(relation, backup)) }}
{% endmacro %}

{% macro snowflake__truncate_relation(relation) %}
  {% call statement('truncate_relation') -%}
    {{ sluice_snowflake_atomic('truncate table ' ~ relation.render()) }}
  {%- endcall %}
{% endmacro %}
