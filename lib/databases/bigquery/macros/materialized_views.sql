{% macro bigquery__get_create_materialized_view_as_sql(relation, sql) -%}
  {%- set view = relation.materialized_view_from_relation_config(config.model) -%}
  create materialized view if not exists {{ relation.render() }}
  {{- partition_by(view.partition) }}
  {{- cluster_by(view.cluster and view.cluster.fields) }}
  {{- bigquery_options(view.options.as_ddl_dict()) }}
  as {{ sql }}
{% endmacro %}

{% macro bigquery__get_materialized_view_configuration_changes(existing_relation, new_config) %}
  {{ return(existing_relation.materialized_view_config_changeset(adapter.describe_relation(existing_relation), new_config.model)) }}
{% endmacro %}

{% macro bigquery__get_alter_materialized_view_as_sql(
  relation, configuration_changes, sql, existing_relation, backup_relation, intermediate_relation
) -%}
  {%- if configuration_changes.requires_full_refresh -%}
    {{ get_replace_sql(existing_relation, relation, sql) }}
  {%- else -%}
    alter materialized view {{ relation.render() }} set {{- bigquery_options(configuration_changes.options.context.as_ddl_dict()) }}
  {%- endif -%}
{%- endmacro %}

{% macro bigquery__refresh_materialized_view(relation) -%}
  call bq.refresh_materialized_view({{ sluice_literal([relation.database, relation.schema, relation.identifier] | join('.')) }})
{%- endmacro %}
