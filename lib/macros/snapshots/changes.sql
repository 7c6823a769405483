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
        {{ sluice_deletion_marks().no }} as {{ columns.dbt_is_deleted }}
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
  {%- set tracks_deletes = marks_deletes or strategy.hard_deletes == 'invalidate' or strategy.invalidate_hard_deletes %}
  {%- set finds_deletes = tracks_deletes and not sluice_reads_in_part() %}
  {#- Where only a later updated_at opens a version, none can begin before the last. #}
  {%- set may_be_late = tracks_deletes or not strategy.sluice_by_time %}
  {%- set stored = adapter.get_columns_in_relation(target_relation) if may_be_late else [] %}
  {%- set clock = sluice_snapshot_clock(stored, columns) %}
  {%- set version = sluice_next_version(strategy, clock) if may_be_late
    else {'start': strategy.updated_at, 'id': strategy.scd_id, 'join': ''} %}
  {%- set deleted_at = sluice_later_of('snapshotted_data.' ~ columns.dbt_valid_from, clock) if clock else snapshot_get_time() %}
  {%- set was_deleted = 'snapshotted_data.' ~ columns.dbt_is_deleted %}
  {%- set marks = sluice_deletion_marks(sluice_stored_column(stored, columns.dbt_is_deleted)) %}
  {%- set changed = '(' ~ strategy.row_changed ~ ')' ~ (' or ' ~ marks.read.format(was_deleted) ~ ' = ' ~ marks.read.format(marks.yes) if marks_deletes else '')
    ~ (sluice_or_changed_since_return(stored, columns) if strategy.sluice_by_time else '') %}
  {%- set closed_version = 'snapshotted_data.' ~ columns.dbt_scd_id ~ (', ' ~ was_deleted if marks_deletes else '') %}
  {%- set vanished %}
    from snapshotted_data
    left join dbt_keyed_rows as source_data on {{ same_key }}
    where {{ unique_key_is_null(key, 'source_data') }}
    {%- if marks_deletes %} and {{ marks.read.format('coalesce(' ~ was_deleted ~ ', ' ~ marks.no ~ ')') }} != {{ marks.read.format(marks.yes) }}{% endif %}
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
  {%- if may_be_late %}
    dbt_history as (
        {{ sluice_key_history(key, target_relation, columns) }}
    ),
  {%- endif %}
    dbt_opening_rows as (
        select dbt_keyed_rows.*,
            {{ strategy.updated_at }} as {{ columns.dbt_updated_at }},
            {{ version.start }} as {{ columns.dbt_valid_from }},
            {{ get_dbt_valid_to_current(strategy, columns) }},
            {{ version.id }} as {{ columns.dbt_scd_id }}
        from dbt_keyed_rows {{ version.join }}
    ),
    dbt_closing_rows as (
        select dbt_keyed_rows.*, {{ sluice_stamp_all(strategy.updated_at, version.start, columns) }}
        from dbt_keyed_rows {{ version.join }}
    )

    select 'insert' as dbt_change_type, source_data.*
    {%- if marks_deletes %}, {{ marks.no }} as {{ columns.dbt_is_deleted }}{% endif %}
    from dbt_opening_rows as source_data
    left join snapshotted_data on {{ same_key }}
    where {{ unique_key_is_null(key, 'snapshotted_data') }}
        or ({{ unique_key_is_not_null(key, 'snapshotted_data') }} and ({{ changed }}))

    union all
    select 'update', source_data.*, {{ closed_version }}
    from dbt_closing_rows as source_data
    join snapshotted_data on {{ same_key }}
    where {{ changed }}
  {%- if finds_deletes %}

    union all
    select 'delete', source_data.*, {{ sluice_stamp_all(snapshot_get_time(), deleted_at, columns) }}, {{ closed_version }}
    {{- vanished }}
  {%- endif %}
  {%- if finds_deletes and marks_deletes %}

    union all
    select 'insert', {{ sluice_deletion_record(strategy, source_sql, stored, deleted_at, columns) }}, {{ marks.yes }}
    {{- vanished }}
  {%- endif %}
  {%- if strategy.sluice_marks_faults %}

    union all
    select 'faulty key', dbt_keyed_rows.*, null, null, null, null{{ ', null' if marks_deletes }}
    from dbt_keyed_rows
    where {{ sluice_has_faulty_key(sluice_key_aliases(key), 'dbt_keyed_rows') }}
  {%- endif %}
{% endmacro %}

{# The two values of dbt_is_deleted, and how one is read for comparing. `stored` is that column, if it exists. #}
{% macro sluice_deletion_marks(stored=none) %}
  {% set own = sluice_opt_in('sluice_deletion_marks') %}
  {{ return(own(stored) if own else {'no': "'False'", 'yes': "'True'", 'read': '{}'}) }}
{% endmacro %}

{% macro sluice_stamp_all(updated_at, moment, columns) -%}
  {{ updated_at }} as {{ columns.dbt_updated_at }}, {{ moment }} as {{ columns.dbt_valid_from }}, {{ moment }} as {{ columns.dbt_valid_to }}
{%- endmacro %}

{# Beside `or`, the subquery is run once and looked up, and cannot become the inner side of a join. #}
{% macro sluice_has_faulty_key(aliases, rows) -%}
  {%- set names = aliases | join(', ') -%}
  {{ aliases | join(' is null or ') }} is null
        or ({{ names }}) in (select {{ names }} from {{ rows }} group by {{ names }} having count(*) > 1)
{%- endmacro %}

{# The version that marks a row as deleted keeps its last values. Columns added since then are null. #}
{% macro sluice_deletion_record(strategy, source_sql, stored, deleted_at, columns) %}
  {%- set stored_names = get_list_of_column_names(stored) %}
  {%- for name in get_columns_in_query(source_sql) %}
        {{ 'snapshotted_data' if name in stored_names else 'source_data' }}.{{ adapter.quote(name) }},
  {%- endfor %}
  {%- for alias in sluice_key_aliases(strategy.unique_key) %}
        snapshotted_data.{{ alias }},
  {%- endfor %}
        {{ snapshot_get_time() }},
        {{ deleted_at }},
        snapshotted_data.{{ columns.dbt_valid_to }},
        {{ snapshot_hash_arguments(['snapshotted_data.' ~ columns.dbt_scd_id, snapshot_get_time()]) }}
{%- endmacro %}
