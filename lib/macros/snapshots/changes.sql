{# The rows of a snapshot's first run. #}
{% macro build_snapshot_table(strategy, sql) %}
  {{ return(adapter.dispatch('build_snapshot_table', 'dbt')(strategy, sql)) }}
{% endmacro %}

{% macro default__build_snapshot_table(strategy, sql) %}
  {%- set columns = sluice_snapshot_columns() %}
    select *,
        {{ strategy.scd_id }} as {{ columns.dbt_scd_id }},
        {{ strategy.updated_at }} as {{ columns.dbt_updated_at }},
        {{ strategy.updated_at }} as {{ columns.dbt_valid_from }},
        {{ get_dbt_valid_to_current(strategy, columns) }}
      {%- if strategy.hard_deletes == 'new_record' %},
        'False' as {{ columns.dbt_is_deleted }}
      {%- endif %}
    from (
        {{ sql }}
    ) sbq
{% endmacro %}

{#
  The changes that a later run finds. A row whose dbt_change_type is `insert` is a new version; one
  with `update` or `delete` closes the version that has its dbt_scd_id. Strategies refer to the two
  sides as `snapshotted_data` and `source_data`.
#}
{% macro snapshot_staging_table(strategy, source_sql, target_relation) %}
  {{ return(adapter.dispatch('snapshot_staging_table', 'dbt')(strategy, source_sql, target_relation)) }}
{% endmacro %}

{% macro default__snapshot_staging_table(strategy, source_sql, target_relation) %}
  {%- set columns = sluice_snapshot_columns() %}
  {%- set key = strategy.unique_key %}
  {%- set same_key = unique_key_join_on(key, 'snapshotted_data', 'source_data') %}
  {%- set marks_deletes = strategy.hard_deletes == 'new_record' %}
  {%- set was_deleted = 'snapshotted_data.' ~ columns.dbt_is_deleted %}
  {%- set changed = '(' ~ strategy.row_changed ~ ')' ~ (' or ' ~ was_deleted ~ " = 'True'" if marks_deletes else '') %}
  {%- set closed_version = 'snapshotted_data.' ~ columns.dbt_scd_id ~ (', ' ~ was_deleted if marks_deletes else '') %}
  {%- set vanished %}
    from snapshotted_data
    left join dbt_keyed_rows as source_data on {{ same_key }}
    where {{ unique_key_is_null(key, 'source_data') }}
    {%- if marks_deletes %} and {{ was_deleted }} != 'True'{% endif %}
  {%- endset %}
    with snapshot_query as (
        {{ source_sql }}
    ),
    snapshotted_data as (
        select *, {{ unique_key_fields(key) }}
        from {{ target_relation }}
        where {{ sluice_is_current(columns.dbt_valid_to) }}
    ),
    dbt_keyed_rows as (
        select *, {{ unique_key_fields(key) }} from snapshot_query
    ),
    dbt_opening_rows as (
        select *,
            {{ strategy.updated_at }} as {{ columns.dbt_updated_at }},
            {{ strategy.updated_at }} as {{ columns.dbt_valid_from }},
            {{ get_dbt_valid_to_current(strategy, columns) }},
            {{ strategy.scd_id }} as {{ columns.dbt_scd_id }}
        from dbt_keyed_rows
    ),
    dbt_closing_rows as (
        select *, {{ sluice_stamp_all(strategy.updated_at, columns) }} from dbt_keyed_rows
    )

    select 'insert' as dbt_change_type, source_data.*
    {%- if marks_deletes %}, 'False' as {{ columns.dbt_is_deleted }}{% endif %}
    from dbt_opening_rows as source_data
    left join snapshotted_data on {{ same_key }}
    where {{ unique_key_is_null(key, 'snapshotted_data') }}
        or ({{ unique_key_is_not_null(key, 'snapshotted_data') }} and ({{ changed }}))

    union all
    select 'update', source_data.*, {{ closed_version }}
    from dbt_closing_rows as source_data
    join snapshotted_data on {{ same_key }}
    where {{ changed }}
  {%- if marks_deletes or strategy.hard_deletes == 'invalidate' or strategy.invalidate_hard_deletes %}

    union all
    select 'delete', source_data.*, {{ sluice_stamp_all(snapshot_get_time(), columns) }}, {{ closed_version }}
    {{- vanished }}
  {%- endif %}
  {%- if marks_deletes %}

    union all
    select 'insert', {{ sluice_deletion_record(strategy, source_sql, target_relation, columns) }}
    {{- vanished }}
  {%- endif %}
{% endmacro %}

{% macro sluice_stamp_all(moment, columns) -%}
  {{ moment }} as {{ columns.dbt_updated_at }}, {{ moment }} as {{ columns.dbt_valid_from }}, {{ moment }} as {{ columns.dbt_valid_to }}
{%- endmacro %}

{# The version that marks a row as deleted keeps its last values. Columns added since then are null. #}
{% macro sluice_deletion_record(strategy, source_sql, target_relation, columns) %}
  {%- set stored = get_list_of_column_names(get_columns_in_relation(target_relation)) %}
  {%- for name in get_columns_in_query(source_sql) %}
        {{ 'snapshotted_data' if name in stored else 'source_data' }}.{{ adapter.quote(name) }},
  {%- endfor %}
  {%- for alias in sluice_key_aliases(strategy.unique_key) %}
        snapshotted_data.{{ alias }},
  {%- endfor %}
        {{ snapshot_get_time() }},
        {{ snapshot_get_time() }},
        snapshotted_data.{{ columns.dbt_valid_to }},
        {{ snapshot_hash_arguments(['snapshotted_data.' ~ columns.dbt_scd_id, snapshot_get_time()]) }},
        'True'
{%- endmacro %}
