{% macro get_snapshot_table_column_names() %}
  {{ return({
    'dbt_valid_to': 'dbt_valid_to',
    'dbt_valid_from': 'dbt_valid_from',
    'dbt_scd_id': 'dbt_scd_id',
    'dbt_updated_at': 'dbt_updated_at',
    'dbt_is_deleted': 'dbt_is_deleted',
  }) }}
{% endmacro %}

{# The names of the meta columns in this snapshot. #}
{% macro sluice_snapshot_columns() %}
  {% set configured = config.get('snapshot_meta_column_names') or {} %}
  {% set columns = {} %}
  {% for column, name in get_snapshot_table_column_names().items() %}
    {% do columns.update({column: configured[column] or name}) %}
  {% endfor %}
  {{ return(columns) }}
{% endmacro %}

{# `nullif` gives the column the type of `updated_at`. #}
{% macro get_dbt_valid_to_current(strategy, columns) -%}
  coalesce(nullif({{ strategy.updated_at }}, {{ strategy.updated_at }}), {{ config.get('dbt_valid_to_current') or 'null' }})
        as {{ columns.dbt_valid_to }}
{%- endmacro %}

{# Rows written before dbt_valid_to_current was set are still current with a null. #}
{% macro sluice_is_current(valid_to) -%}
  {%- set current = config.get('dbt_valid_to_current') -%}
  ({{ valid_to }} is null{{ ' or ' ~ equals(valid_to, current) | trim if current }})
{%- endmacro %}

{% macro sluice_key_aliases(unique_key) %}
  {% if unique_key is string %}
    {{ return(['dbt_unique_key']) }}
  {% endif %}
  {% set aliases = [] %}
  {% for key in unique_key %}
    {% do aliases.append('dbt_unique_key_' ~ loop.index) %}
  {% endfor %}
  {{ return(aliases) }}
{% endmacro %}

{% macro unique_key_fields(unique_key) -%}
  {%- for key, alias in zip(sluice_as_list(unique_key), sluice_key_aliases(unique_key)) -%}
    {{ key }} as {{ alias }}{{ ', ' if not loop.last }}
  {%- endfor -%}
{%- endmacro %}

{% macro unique_key_join_on(unique_key, identifier, from_identifier) -%}
  {%- if unique_key is string -%}
    {{ identifier }}.dbt_unique_key = {{ from_identifier }}.dbt_unique_key
  {%- else -%}
    {%- for alias in sluice_key_aliases(unique_key) -%}
      {{ equals(identifier ~ '.' ~ alias, from_identifier ~ '.' ~ alias) | trim }}{{ ' and ' if not loop.last }}
    {%- endfor -%}
  {%- endif -%}
{%- endmacro %}

{% macro unique_key_is_null(unique_key, identifier) -%}
  {{ identifier }}.{{ sluice_key_aliases(unique_key)[0] }} is null
{%- endmacro %}

{% macro unique_key_is_not_null(unique_key, identifier) -%}
  {{ identifier }}.{{ sluice_key_aliases(unique_key)[0] }} is not null
{%- endmacro %}
