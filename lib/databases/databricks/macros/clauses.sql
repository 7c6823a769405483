{# The clauses of `create table`. Projects override them one by one, and custom materializations call them. #}

{% macro file_format_clause(catalog_relation=none) %}
  {{ return('using ' ~ sluice_databricks_format()) }}
{% endmacro %}

{% macro options_clause() %}
  {{ return(adapter.dispatch('options_clause', 'dbt')()) }}
{% endmacro %}

{% macro databricks__options_clause(catalog_relation=none) %}
  {% set options = [] %}
  {% for key, value in (config.get('options') or {}).items() %}
    {% do options.append(key ~ ' "' ~ value | string | replace('\\', '\\\\') | replace('"', '\\"') ~ '"') %}
  {% endfor %}
  {{ return('options (' ~ options | join(', ') ~ ')' if options else '') }}
{% endmacro %}

{% macro partition_cols(label, required=false) %}
  {{ return(adapter.dispatch('partition_cols', 'dbt')(label, required)) }}
{% endmacro %}

{% macro databricks__partition_cols(label, required=false) %}
  {% set columns = sluice_as_list(config.get('partition_by')) %}
  {{ return(label ~ ' (' ~ columns | join(', ') ~ ')' if columns else '') }}
{% endmacro %}

{% macro get_create_row_filter_clause(relation) %}
  {% set filter = sluice_databricks_row_filter(relation) %}
  {{ return(filter and 'with row filter ' ~ filter) }}
{% endmacro %}

{% macro liquid_clustered_cols() %}
  {% set clustering = sluice_databricks_clustering() %}
  {{ return(clustering and 'cluster by ' ~ clustering) }}
{% endmacro %}

{% macro clustered_cols(label, required=false) %}
  {{ return(adapter.dispatch('clustered_cols', 'dbt')(label, required)) }}
{% endmacro %}

{% macro databricks__clustered_cols(label, required=false) %}
  {% set columns = sluice_as_list(config.get('clustered_by')) %}
  {{ return(label ~ ' (' ~ columns | join(', ') ~ ') into ' ~ config.require('buckets') ~ ' buckets' if columns else '') }}
{% endmacro %}

{# Where and how the node's table is stored, under the names of a catalog relation. #}
{% macro sluice_databricks_storage() %}
  {% set root = sluice_databricks_setting('location_root') or sluice_databricks_setting('external_volume') %}
  {% set folders = [this.database, this.schema] if config.get('include_full_name_in_path') else [] %}
  {{ return({
    'file_format': sluice_databricks_format(), 'table_format': sluice_databricks_setting('table_format') or 'default',
    'location_root': root or none, 'location': ([root.rstrip('/')] + folders + [this.identifier]) | join('/') if root else none,
  }) }}
{% endmacro %}

{% macro location_clause(relation) %}
  {% set location = sluice_databricks_storage().location %}
  {{ return('location ' ~ sluice_literal(location) if location else '') }}
{% endmacro %}

{% macro comment_clause() %}
  {{ return(adapter.dispatch('comment_clause', 'dbt')()) }}
{% endmacro %}

{% macro databricks__comment_clause() %}
  {{ return(sluice_spark_comment_clause()) }}
{% endmacro %}

{% macro tblproperties_clause() %}
  {{ return(adapter.dispatch('tblproperties_clause', 'dbt')()) }}
{% endmacro %}

{% macro databricks__tblproperties_clause(tblproperties=none) %}
  {% set is_view = config.get('materialized') == 'view' %}
  {% set given = tblproperties or config.get('tblproperties') %}
  {{ return(sluice_spark_properties('tblproperties', sluice_databricks_texts(given) if is_view else sluice_databricks_properties(given))) }}
{% endmacro %}

{% macro sluice_databricks_table_clauses(relation) %}
  {% set storage = sluice_databricks_storage() %}
  {{ return([
    file_format_clause(storage), options_clause(), partition_cols(label='partitioned by'), get_create_row_filter_clause(relation),
    liquid_clustered_cols(), clustered_cols(label='clustered by'), location_clause(storage), comment_clause(), tblproperties_clause(),
  ] | map('trim') | select | join('\n  ')) }}
{% endmacro %}
