{# Whether this database checks keys, and anyone would hear of a fault. #}
{% macro sluice_checks_keys() %}
  {% set silenced = (flags.WARN_ERROR_OPTIONS or {}).get('silence') or [] %}
  {{ return(sluice_opt_in('sluice_faulty_keys_sql') is not none
    and not ('NullUniqueKey' in silenced and 'RepeatedUniqueKey' in silenced)) }}
{% endmacro %}

{# Checks an incremental model's `unique_key` in `rows`, if its strategy goes by that key. #}
{% macro sluice_check_model_key(rows, first_build) %}
  {% set strategy = config.get('incremental_strategy') or 'default' %}
  {% set keys = sluice_key_parts(config.get('unique_key')) %}
  {% if not keys or strategy not in ['default', 'delete+insert', 'merge', 'microbatch'] or not sluice_checks_keys() %}
    {{ return(none) }}
  {% endif %}
  {% if first_build %}
    {# Nothing else reads the key in this run, so one that is not valid SQL must not fail it. #}
    {% set names = [] %}
    {% for column in adapter.get_columns_in_relation(rows) %}
      {% do names.extend([column.quoted] + ([column.name] if modules.re.fullmatch('[a-z_]\\w*', column.name) else [])) %}
    {% endfor %}
    {% for key in keys if key not in names and ('"' in key or key | lower not in names) %}
      {{ return(none) }}
    {% endfor %}
  {% endif %}
  {% set nulls_match = strategy in ['merge', 'microbatch'] and config.get('unique_key') is string
    and 'is null' in get_merge_unique_key_match('a', 'b') %}
  {% do sluice_check_keys(rows, keys, nulls_match=nulls_match) %}
{% endmacro %}

{# The expressions that a key consists of. One string may list several. #}
{% macro sluice_key_parts(unique_key) %}
  {% set parts = [] %}
  {% for key in sluice_as_list(unique_key) %}
    {% do parts.extend((key.split(',') if modules.re.fullmatch('\\s*"?\\w+"?\\s*(,\\s*"?\\w+"?\\s*)*', key) else [key]) | map('trim')) %}
  {% endfor %}
  {{ return(parts) }}
{% endmacro %}

{# Warns of a null key and of a repeated one. `keys` are SQL over `rows`, and `labels` are as the user wrote them. #}
{% macro sluice_check_keys(rows, keys, labels=none, nulls_match=false) %}
  {% for has_null, count, values in sluice_faulty_keys(rows, keys) %}
    {% set parts = [] %}
    {% for label, value in zip(labels or keys, values) %}
      {% do parts.append(label ~ ' = ' ~ ('null' if value is none else value)) %}
    {% endfor %}
    {% set subject = 'The unique_key of ' ~ model.resource_type ~ ' ' ~ model.name %}
    {% if has_null and not nulls_match %}
      {% do exceptions.warn_as('NullUniqueKey', subject ~ ' is null in a row (' ~ parts | join(', ')
        ~ '). A null matches no stored row, so each run adds that row again. Filter it out, or coalesce the key.') %}
    {% elif count > 1 %}
      {% do exceptions.warn_as('RepeatedUniqueKey', subject ~ ' is not unique: ' ~ count ~ ' rows have ' ~ parts | join(', ')
        ~ '. Keep one row for each key, or add the column that tells them apart to the key.') %}
    {% endif %}
  {% endfor %}
{% endmacro %}

{% macro sluice_faulty_keys(rows, keys) %}
  {% set faults = [] %}
  {% for row in run_query(sluice_opt_in('sluice_faulty_keys_sql')(rows, keys)) %}
    {% do faults.append((row[0], row[1], (row | list)[2:])) %}
  {% endfor %}
  {{ return(faults) }}
{% endmacro %}

{# One key with a null, and one that is repeated: whether it has a null, its count, and its parts as text. #}
{% macro sluice_distinct_on_faulty_keys_sql(rows, keys) -%}
  {%- set names = sluice_key_aliases(keys) -%}
  select distinct on (has_null) has_null, uses, cast({{ names | join(' as text), cast(') }} as text)
  from (
    select {{ names | join(', ') }}, {{ names | join(' is null or ') }} is null as has_null, count(*) as uses
    from (select {{ unique_key_fields(keys) }} from {{ rows }}) as keyed
    group by {{ names | join(', ') }}
  ) as counted
  where has_null or uses > 1
  order by has_null desc, uses desc, {{ range(3, 3 + names | length) | join(', ') }}
{%- endmacro %}
