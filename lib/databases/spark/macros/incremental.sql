{# A strategy that cannot work fails on the first run, and not only once there is a table to add to. #}
{% materialization incremental, adapter='spark' %}
  {% set strategy = config.get('incremental_strategy') %}
  {% if strategy == 'merge' %}
    {% do sluice_spark_require_table_format('The incremental strategy "merge"') %}
  {% elif strategy == 'microbatch' and not config.get('partition_by') %}
    {% do exceptions.raise_compiler_error('A microbatch model on Spark replaces whole partitions, so it needs partition_by. '
      ~ 'Set it to a column that has one value for each batch') %}
  {% endif %}
  {{ return(sluice_materialize_incremental()) }}
{% endmaterialization %}

{% macro spark__get_incremental_append_sql(arg_dict) %}
  {{ return(sluice_spark_insert('into', arg_dict, adapter.get_columns_in_relation(arg_dict['target_relation']))) }}
{% endmacro %}

{# Replaces the partitions that the new rows fall in, or the whole of a table that has none. #}
{% macro spark__get_incremental_insert_overwrite_sql(arg_dict) %}
  {% set relation = arg_dict['target_relation'] %}
  {% set described = sluice_spark_describe(relation) %}
  {% if config.get('partition_by') %}
    {% if not described.partitions %}
      {% do exceptions.raise_compiler_error('The model has partition_by, but ' ~ relation.render()
        ~ ' has no partitions, so all its rows would be overwritten. Rebuild it with --full-refresh') %}
    {% endif %}
    {% do run_query('set spark.sql.sources.partitionOverwriteMode = dynamic') %}
  {% elif relation.render() in sql and not sluice_spark_is_table_format(described.details.get('Provider')) %}
    {{ return(sluice_spark_overwrite_from_copy(arg_dict, described.columns)) }}
  {% endif %}
  {{ return(sluice_spark_insert('overwrite', arg_dict, described.columns)) }}
{% endmacro %}

{# Spark deletes a whole table's files before it runs the query, so one that reads them goes first. #}
{% macro sluice_spark_overwrite_from_copy(arg_dict, table_columns) %}
  {% set copy = make_intermediate_relation(arg_dict['target_relation'], '__dbt_rows') %}
  {% do drop_relation_if_exists(load_cached_relation(copy)) %}
  {% do run_query('create table ' ~ copy ~ ' as select * from ' ~ arg_dict['temp_relation']) %}
  {{ return(sluice_spark_insert('overwrite', dict(arg_dict, temp_relation=copy), table_columns) ~ ';' ~ drop_table(copy)) }}
{% endmacro %}

{% macro spark__get_incremental_microbatch_sql(arg_dict) %}
  {{ return(get_incremental_insert_overwrite_sql(arg_dict)) }}
{% endmacro %}

{# Spark inserts by position, and keeps partition columns last. Those that the model lacks are null. #}
{% macro sluice_spark_insert(mode, arg_dict, table_columns) %}
  {%- set written = arg_dict['dest_columns'] | map(attribute='name') | map('lower') | list %}
    insert {{ mode }} table {{ arg_dict['target_relation'].render() }}
    select {% for column in table_columns -%}
      {{ 'null as ' if column.name | lower not in written }}{{ adapter.quote(column.name) }}{{ ', ' if not loop.last }}
    {%- endfor %}
    from {{ arg_dict['temp_relation'].render() }}
{% endmacro %}

{% macro spark__get_merge_sql(target, source, unique_key, dest_columns, incremental_predicates=none) %}
  {%- do sluice_spark_require_changeable(target, 'merge into') %}
  {%- set conditions = sluice_as_list(incremental_predicates) %}
  {%- for key in sluice_as_list(unique_key) %}
    {%- do conditions.append(get_merge_unique_key_match('DBT_INTERNAL_SOURCE.' ~ key, 'DBT_INTERNAL_DEST.' ~ key) | trim) %}
  {%- endfor %}
  {%- set updated = get_merge_update_columns(
    config.get('merge_update_columns'), config.get('merge_exclude_columns'), dest_columns) %}
  {%- set written = dest_columns | map(attribute='name') | map('lower') | list %}
  {%- set names = adapter.get_columns_in_relation(target) | map(attribute='name') | list %}
    merge into {{ target }} as DBT_INTERNAL_DEST
    using {{ source }} as DBT_INTERNAL_SOURCE
    on ({{ conditions | join(') and (') if unique_key else 'false' }})
  {%- if unique_key %}
    when matched then update set
    {%- for column in sluice_as_list(updated) %}
        {{ column }} = DBT_INTERNAL_SOURCE.{{ column }}{{ ',' if not loop.last }}
    {%- endfor %}
  {%- endif %}
    when not matched then insert ({{ get_quoted_csv(names) }})
    values ({% for name in names -%}
      {{ 'DBT_INTERNAL_SOURCE.' ~ adapter.quote(name) if name | lower in written else 'null' }}{{ ', ' if not loop.last }}
    {%- endfor %})
{% endmacro %}
