{% materialization table, adapter='bigquery' %}
  {% set relation = this.incorporate(type='table') %}
  {% set existing = load_cached_relation(this) %}
  {% do run_hooks(pre_hooks) %}
  {% do sluice_bigquery_replace_table(relation, existing) %}
  {% do run_hooks(post_hooks) %}
  {% do sluice_apply_grants_and_docs(relation, existing, replaced=true) %}
  {{ return({'relations': [relation]}) }}
{% endmaterialization %}

{# `create or replace` is atomic, but cannot change a relation's type, partitions or clusters. #}
{% macro sluice_bigquery_replace_table(relation, existing) %}
  {% set partition = sluice_bigquery_partition() %}
  {% if existing and not (existing.is_table and adapter.is_replaceable(existing, partition, config.get('cluster_by'))) %}
    {# A query that BigQuery refuses must not cost the table that it was to replace. #}
    {% do adapter.validate_sql((config.get('sql_header') or '') ~ '\n' ~ sql) %}
    {% do adapter.drop_relation(existing) %}
  {% endif %}
  {% set by_ingestion = partition and partition.time_ingestion_partitioning %}
  {% call statement('main') -%}
    {{ bq_create_table_as(partition, false, relation, sql) if by_ingestion else get_create_table_as_sql(false, relation, sql) }}
  {%- endcall %}
{% endmacro %}

{% materialization view, adapter='bigquery' %}
  {% set built = bigquery__create_or_replace_view() %}
  {% set relation = this.incorporate(type='view') %}
  {% do persist_docs(relation, model) %}
  {% for dataset in config.get('grant_access_to') or [] %}
    {% do adapter.grant_access_to(this, 'view', none, dataset) %}
  {% endfor %}
  {{ return(built) }}
{% endmaterialization %}

{% macro bigquery__create_or_replace_view() %}
  {% set relation = this.incorporate(type='view') %}
  {% set existing = load_cached_relation(this) %}
  {% do run_hooks(pre_hooks) %}
  {% if existing and not existing.is_view %}
    {% do handle_existing_table(should_full_refresh(), existing) %}
  {% endif %}
  {% do sluice_create_relation(relation) %}
  {% do apply_grants(relation, config.get('grants'), should_revoke(existing and existing.is_view)) %}
  {% do run_hooks(post_hooks) %}
  {{ return({'relations': [relation]}) }}
{% endmacro %}

{% macro bigquery__handle_existing_table(full_refresh, old_relation) %}
  {% do adapter.drop_relation(old_relation) if full_refresh else exceptions.relation_wrong_type(old_relation, 'view') %}
{% endmacro %}

{# The model's text only names the tables to copy, through `ref` and `source`. #}
{% materialization copy, adapter='bigquery' %}
  {% set relation = this.incorporate(type='table') %}
  {% set originals = [] %}
  {% for named in model.refs %}
    {% do originals.append(ref(*[named.package, named.name] | select | list, version=named.version)) %}
  {% endfor %}
  {% for named in model.sources %}
    {% do originals.append(source(*named)) %}
  {% endfor %}
  {% do run_hooks(pre_hooks) %}
  {% do store_result('main', adapter.copy_table(originals, relation, config.get('copy_materialization') or 'table')) %}
  {% do run_hooks(post_hooks) %}
  {% do apply_grants(relation, config.get('grants'), true) %}
  {{ return({'relations': [relation]}) }}
{% endmaterialization %}
