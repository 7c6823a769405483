{# Returns `columns` with the types that `relation` declares, where the listing gives less than that. #}
{% macro sluice_exact_columns(relation, columns) %}
  {% set read_types = sluice_opt_in('sluice_exact_types') %}
  {% if not read_types or not columns %}
    {{ return(columns) }}
  {% endif %}
  {% set types, exact = read_types(relation), [] %}
  {% for column in columns %}
    {% set type = types.get(column.name, column.data_type) %}
    {% do exact.append(column if type == column.data_type else api.Column(column.name, type)) %}
  {% endfor %}
  {{ return(exact) }}
{% endmacro %}

{# Returns what `check_for_schema_changes` found, with exact types. The listing calls all arrays alike. #}
{% macro sluice_exact_changes(changes, source_relation, target_relation, syncing) %}
  {% set vague = changes['source_columns'] | selectattr('dtype', 'in', ['ARRAY', 'USER-DEFINED']) | map(attribute='name') | list %}
  {% if not syncing or not (vague or changes['new_target_types']) %}
    {{ return(dict(changes, source_not_in_target=sluice_exact_columns(source_relation, changes['source_not_in_target']))) }}
  {% endif %}
  {% set source = sluice_exact_columns(source_relation, changes['source_columns']) %}
  {% set target = sluice_exact_columns(target_relation, changes['target_columns']) %}
  {% set stored = sluice_types_by_name(target) %}
  {% set suspect = vague + changes['new_target_types'] | map(attribute='column_name') | list %}
  {% set retyped = [] %}
  {% for column in source if column.name in suspect and stored.get(column.name, column.data_type) != column.data_type %}
    {% do retyped.append({'column_name': column.name, 'new_type': column.data_type}) %}
  {% endfor %}
  {{ return(dict(changes, schema_changed=changes['schema_changed'] or retyped != [],
    source_not_in_target=diff_columns(source, target), target_columns=target, new_target_types=retyped)) }}
{% endmacro %}

{% macro sluice_types_by_name(columns) %}
  {% set types = {} %}
  {% for column in columns %}
    {% do types.setdefault(column.name, column.data_type) %}
  {% endfor %}
  {{ return(types) }}
{% endmacro %}

{# Returns the changes of type to make, none of which narrows a column. Fails if one would alter a stored value. #}
{% macro sluice_lossless_types(relation, columns, wanted_types) %}
  {% set stored, changes = sluice_types_by_name(columns), [] %}
  {% for change in wanted_types %}
    {% set name = change['column_name'] %}
    {% set type = adapter.fitting_type(stored[name], change['new_type']) if name in stored else change['new_type'] %}
    {% if type != stored.get(name) %}
      {% set purpose = 'Cannot change the column "' ~ name ~ '" of ' ~ relation ~ ' from ' ~ stored[name] ~ ' to ' ~ type %}
      {% set lost = sluice_lost_values(relation, name, stored[name], type, purpose) if name in stored else [] %}
      {% if lost %}
        {% do exceptions.raise_compiler_error(purpose ~ ': that would alter the stored value ' ~ lost[0] ~ '\n' ~ sluice_retype_hint()) %}
      {% endif %}
      {% do changes.append(dict(change, new_type=type)) %}
    {% endif %}
  {% endfor %}
  {{ return(changes) }}
{% endmacro %}

{% macro sluice_retype_hint() %}
  {{ return('Cast the column to its stored type in the query, or convert the stored values yourself.') }}
{% endmacro %}

{# Returns a list of one value of the column that does not survive the cast, or an empty list. #}
{% macro sluice_lost_values(relation, name, from_type, to_type, purpose) %}
  {% set query = adapter.dispatch('sluice_lost_value_sql', 'dbt')(relation, adapter.quote(name), from_type, to_type) %}
  {{ return(adapter.query_for(purpose, query, sluice_retype_hint()) | map('first') | list if query else []) }}
{% endmacro %}

{% macro default__sluice_lost_value_sql(relation, column, from_type, to_type) %}
  {% set condition = adapter.loss_condition(column, from_type, to_type) %}
  {{ return(condition and 'select ' ~ column ~ ' from ' ~ relation.render() ~ ' where ' ~ condition ~ ' limit 1') }}
{% endmacro %}
