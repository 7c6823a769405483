{% materialization incremental, adapter='bigquery' %}
  {% set relation = this.incorporate(type='table') %}
  {% set existing = load_cached_relation(this) %}
  {% set rebuild = existing is none or not existing.is_table or should_full_refresh() %}
  {% set strategy = dbt_bigquery_validate_get_incremental_strategy(config) %}

  {% do run_hooks(pre_hooks) %}
  {% set spent = [] %}
  {% if rebuild %}
    {% do sluice_bigquery_replace_table(relation, existing) %}
  {% else %}
    {% do spent.extend(sluice_bigquery_apply_increment(relation, strategy)) %}
  {% endif %}
  {% do run_hooks(post_hooks) %}
  {% do sluice_apply_grants_and_docs(relation, existing, replaced=rebuild) %}
  {% for increment in spent %}
    {% do adapter.drop_relation(increment) %}
  {% endfor %}
  {{ return({'relations': [relation]}) }}
{% endmaterialization %}

{% macro dbt_bigquery_validate_get_incremental_strategy(config) %}
  {% set strategy = config.get('incremental_strategy') or 'merge' %}
  {% set partition = adapter.parse_partition_by(config.get('partition_by')) %}
  {% if strategy not in adapter.valid_incremental_strategies() %}
    {% do exceptions.raise_compiler_error('The incremental strategy "' ~ strategy ~ '" does not work on BigQuery. Use one of '
      ~ adapter.valid_incremental_strategies() | join(', ') ~ '. Without a unique_key, merge only appends') %}
  {% elif strategy == 'merge' and partition and partition.copy_partitions %}
    {% do exceptions.raise_compiler_error('copy_partitions needs the incremental strategy insert_overwrite or microbatch') %}
  {% elif strategy == 'microbatch' %}
    {% do bq_validate_microbatch_config(config) %}
  {% endif %}
  {{ return(strategy) }}
{% endmacro %}

{# A batch replaces whole partitions, so in a wider one it would erase the rows of other batches. #}
{% macro bq_validate_microbatch_config(config) %}
  {% set partition = adapter.parse_partition_by(config.get('partition_by')) %}
  {% if not partition or partition.granularity != config.get('batch_size') %}
    {% do exceptions.raise_compiler_error('A microbatch model needs a partition_by whose granularity is its batch_size, "'
      ~ config.get('batch_size') ~ '"') %}
  {% endif %}
{% endmacro %}

{# Returns the relations to drop at the end. The new rows get a table of their own when their columns must be known. #}
{% macro sluice_bigquery_apply_increment(relation, strategy) %}
  {% set partition = sluice_bigquery_partition() %}
  {% set increment = make_temp_relation(relation) %}
  {% set policy = incremental_validate_on_schema_change(config.get('on_schema_change'), default='ignore') %}
  {% set staged = policy != 'ignore' %}
  {% if staged %}
    {% do run_query(sluice_bigquery_stage_sql(increment, relation, sql, partition)) %}
  {% endif %}
  {% set columns = process_schema_changes(policy, increment, relation) or adapter.get_columns_in_relation(relation) %}
  {% if partition and partition.time_ingestion_partitioning %}
    {% do adapter.add_time_ingestion_partition_column(partition, columns) %}
  {% endif %}
  {% set build_sql = bq_generate_incremental_build_sql(
    strategy, increment, relation, sql, config.get('unique_key'), partition, config.get('partitions'), columns, staged,
    partition and partition.copy_partitions, config.get('predicates') or config.get('incremental_predicates')) %}
  {% call statement('main') -%}
    {{ build_sql }}
  {%- endcall %}
  {{ return([increment] if staged else []) }}
{% endmacro %}

{% macro sluice_bigquery_stage_sql(increment, relation, sql, partition) -%}
  {{ declare_dbt_max_partition(relation, partition, sql) }}
  {{ bq_create_table_as(partition, true, increment, sql) }}
{%- endmacro %}

{% macro declare_dbt_max_partition(relation, partition_by, compiled_code, language='sql') -%}
  {%- if partition_by and '_dbt_max_partition' in compiled_code -%}
  declare _dbt_max_partition {{ partition_by.data_type_for_partition() }} default (
    select max({{ partition_by.field }}) from {{ relation }} where {{ partition_by.field }} is not null
  );
  {%- endif -%}
{%- endmacro %}

{% macro bq_generate_incremental_build_sql(
  strategy, tmp_relation, target_relation, sql, unique_key, partition_by, partitions, dest_columns, tmp_relation_exists,
  copy_partitions, incremental_predicates
) %}
  {% if strategy == 'merge' %}
    {{ return(bq_generate_incremental_merge_build_sql(
      tmp_relation, target_relation, sql, unique_key, partition_by, dest_columns, tmp_relation_exists, incremental_predicates)) }}
  {% endif %}
  {% set build = bq_generate_microbatch_build_sql if strategy == 'microbatch' else bq_generate_incremental_insert_overwrite_build_sql %}
  {{ return(build(tmp_relation, target_relation, sql, unique_key, partition_by, partitions, dest_columns, tmp_relation_exists, copy_partitions)) }}
{% endmacro %}

{# The new rows as a subquery: those of `increment` if they are staged, and else the model's query. #}
{% macro sluice_bigquery_new_rows(increment, sql, partition, staged) -%}
  {%- set by_ingestion = partition and partition.time_ingestion_partitioning -%}
  (
  {%- if staged %}
    select {{ partition.insertable_time_partitioning_field() ~ ', ' if by_ingestion }}* from {{ increment }}
  {%- else %}
    {{ wrap_with_time_ingestion_partitioning_sql(partition, sql, true) if by_ingestion else sql }}
  {%- endif %}
  )
{%- endmacro %}

{% macro bq_generate_incremental_merge_build_sql(
  tmp_relation, target_relation, sql, unique_key, partition_by, dest_columns, tmp_relation_exists, incremental_predicates
) %}
  {% set predicates = sluice_as_list(incremental_predicates) + sluice_as_list(predicate_for_avoid_require_partition_filter()) %}
  {% set new_rows = sluice_bigquery_new_rows(tmp_relation, sql, partition_by, tmp_relation_exists) %}
  {{ return(get_merge_sql(target_relation, new_rows, unique_key, dest_columns, predicates)) }}
{% endmacro %}

{# A filter on the partitions that every row passes, for a table that insists on one. #}
{% macro predicate_for_avoid_require_partition_filter(target='DBT_INTERNAL_DEST') %}
  {% set partition = sluice_bigquery_partition() %}
  {% if not (partition and config.get('require_partition_filter')) %}
    {{ return(none) }}
  {% endif %}
  {% set name = partition.time_partitioning_field() if partition.time_ingestion_partitioning else partition.field %}
  {% set column = adapter.quote(target) ~ '.' ~ adapter.quote(name) %}
  {{ return('(' ~ column ~ ' is null or ' ~ column ~ ' is not null)') }}
{% endmacro %}

{% macro bigquery__get_merge_unique_key_match(source_unique_key, target_unique_key) -%}
  {%- if adapter.behavior.enable_truthy_nulls_equals_macro.no_warn -%}
    (({{ source_unique_key }} is null and {{ target_unique_key }} is null) or ({{ source_unique_key }} = {{ target_unique_key }}))
  {%- else -%}
    ({{ source_unique_key }} = {{ target_unique_key }})
  {%- endif -%}
{%- endmacro %}
