{% macro duckdb__get_incremental_merge_sql(arg_dict) %}
  {{ return(dbt.default__get_incremental_merge_sql(arg_dict)) }}
{% endmacro %}

{% macro duckdb__get_merge_sql(target, source, unique_key, dest_columns, incremental_predicates=none) %}
  {%- do validate_merge_config(config, target) %}
  {%- set clauses = config.get('merge_clauses') or {} %}
  {%- set using = config.get('merge_on_using_columns') %}
  {%- set columns = sluice_merge_columns(source, dest_columns) %}
  {%- set conditions = (sluice_key_matches(unique_key) or ['FALSE']) + sluice_as_list(incremental_predicates) %}
    merge into {{ target }} as DBT_INTERNAL_DEST
    using {{ source }} as DBT_INTERNAL_SOURCE
  {%- if using and not unique_key %}
    using ({{ using | join(', ') }})
  {%- else %}
    on ({{ conditions | join(') and (') }})
  {%- endif %}
  {%- for clause in clauses.get('when_matched', [sluice_default_update_clause()]) %}
    when matched {{ sluice_merge_clause(clause, columns) }}
  {%- endfor %}
  {%- for clause in clauses.get('when_not_matched', [{'action': 'insert', 'condition': config.get('merge_insert_condition')}])
    if not (clause.get('by') | lower == 'source' and sluice_reads_in_part()) %}
    when not matched {{ 'by ' ~ clause['by'] ~ ' ' if clause.get('by') }}{{ sluice_merge_clause(clause, columns) }}
  {%- endfor %}
  {%- if config.get('merge_returning_columns') %}
    returning {{ config.get('merge_returning_columns') | join(', ') }}
  {%- endif %}
{% endmacro %}

{# `shared` are the columns on both sides. `by name` fails on any other column of the source. #}
{% macro sluice_merge_columns(source, dest_columns) %}
  {% set ignoring = incremental_validate_on_schema_change(config.get('on_schema_change')) == 'ignore' %}
  {% set incoming = (adapter.get_columns_in_relation(source) if ignoring else none) or dest_columns %}
  {% set names = incoming | map(attribute='name') | map('lower') | list %}
  {% set shared = [] %}
  {% for column in dest_columns if column.name | lower in names %}
    {% do shared.append(column) %}
  {% endfor %}
  {{ return({'shared': shared, 'by_name': shared | length == incoming | length}) }}
{% endmacro %}

{% macro sluice_default_update_clause() %}
  {% set update = {
    'include': config.get('merge_update_columns'),
    'exclude': config.get('merge_exclude_columns'),
    'set_expressions': config.get('merge_update_set_expressions'),
  } %}
  {{ return({
    'action': 'update',
    'condition': config.get('merge_update_condition'),
    'mode': 'explicit' if update.values() | select | list else 'by_name',
    'update': update,
  }) }}
{% endmacro %}

{% macro sluice_merge_clause(clause, columns) -%}
  {%- for condition in sluice_as_list(clause.get('condition')) %}and ({{ condition }}) {% endfor -%}
  then {% if clause['action'] == 'update' -%}
    update {{ sluice_merge_update(clause, columns) }}
  {%- elif clause['action'] == 'insert' -%}
    insert {{ sluice_merge_insert(clause, columns) }}
  {%- elif clause['action'] == 'error' -%}
    error {{ sluice_literal(clause['error_message']) if clause.get('error_message') }}
  {%- else -%}
    {{ clause['action'] | replace('_', ' ') }}
  {%- endif -%}
{%- endmacro %}

{% macro sluice_merge_update(clause, columns) %}
  {% set mode = 'expressions' if clause.get('set_expressions') else clause.get('mode', 'by_name') %}
  {% if mode in ['star', 'by_position'] or (mode == 'by_name' and columns.by_name) %}
    {{ return('set *' if mode == 'star' else mode | replace('_', ' ')) }}
  {% endif %}
  {% set update = clause.get('update') or {} %}
  {% set expressions = clause.get('set_expressions') or update.get('set_expressions') or {} %}
  {% set overridden = expressions | map('lower') | map('trim', '"') | list %}
  {% set copied = [] if mode == 'expressions'
    else get_merge_update_columns(update.get('include'), update.get('exclude'), columns.shared) %}
  {% set assignments = [] %}
  {% for name, expression in expressions.items() %}
    {% do assignments.append(name ~ ' = ' ~ expression) %}
  {% endfor %}
  {% for name in copied if name | lower | trim('"') not in overridden %}
    {% do assignments.append(name ~ ' = DBT_INTERNAL_SOURCE.' ~ name) %}
  {% endfor %}
  {{ return('set ' ~ assignments | join(', ')) }}
{% endmacro %}

{% macro sluice_merge_insert(clause, columns) %}
  {% set mode = clause.get('mode', 'by_name') %}
  {% if mode in ['star', 'by_position'] or (mode == 'by_name' and columns.by_name) %}
    {{ return('*' if mode == 'star' else mode | replace('_', ' ')) }}
  {% endif %}
  {% set insert = clause.get('insert') or {} %}
  {% set names = insert.get('columns') or columns.shared | map(attribute='quoted') | list %}
  {% set values = insert['values'] | join(', ') if insert.get('values')
    else 'DBT_INTERNAL_SOURCE.' ~ names | join(', DBT_INTERNAL_SOURCE.') %}
  {{ return('(' ~ names | join(', ') ~ ') values (' ~ values ~ ')') }}
{% endmacro %}
