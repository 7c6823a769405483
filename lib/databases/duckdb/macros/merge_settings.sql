{# Reports every problem in a model's merge settings at once. #}
{% macro validate_merge_config(config, target_relation=none) %}
  {% set shapes = {
    'merge_update_condition': 'string',
    'merge_insert_condition': 'string',
    'merge_update_columns': 'list of strings',
    'merge_exclude_columns': 'list of strings',
    'merge_update_set_expressions': 'dictionary',
    'merge_on_using_columns': 'list of strings',
    'merge_returning_columns': 'list of strings',
    'merge_clauses': 'dictionary',
  } %}
  {% set problems = [] %}
  {% for name, shape in shapes.items() if config.get(name) is not none and sluice_shape_of(config.get(name)) != shape %}
    {% do problems.append(name ~ ' must be a ' ~ shape ~ ', but is ' ~ config.get(name)) %}
  {% endfor %}

  {% set clauses = config.get('merge_clauses') %}
  {% if clauses and clauses is mapping %}
    {% do problems.extend(sluice_merge_clause_problems(clauses)) %}
    {% for name in shapes if name.startswith(('merge_update', 'merge_insert', 'merge_exclude')) and config.get(name) %}
      {% do problems.append(name ~ ' has no effect beside merge_clauses. Move it into a clause') %}
    {% endfor %}
  {% endif %}
  {% if problems %}
    {% do exceptions.raise_compiler_error('The merge settings are not valid:\n' ~ problems | join('\n')) %}
  {% endif %}
{% endmacro %}

{% macro sluice_shape_of(value) %}
  {% if value is string or value is mapping %}
    {{ return('string' if value is string else 'dictionary') }}
  {% endif %}
  {{ return('list of strings' if value is iterable and not value | reject('string') | list else 'other') }}
{% endmacro %}

{% macro sluice_merge_clause_problems(clauses) %}
  {% set actions = ['update', 'insert', 'delete', 'do_nothing', 'error'] %}
  {% set problems = [] %}
  {% for key in ['when_matched', 'when_not_matched'] if key in clauses %}
    {% if clauses[key] is not iterable or clauses[key] | reject('mapping') | list %}
      {% do problems.append('merge_clauses.' ~ key ~ ' must be a list of dictionaries') %}
    {% else %}
      {% for clause in clauses[key] if clause.get('action') not in actions %}
        {% do problems.append('Each action in merge_clauses.' ~ key ~ ' must be one of: ' ~ actions | join(', ')) %}
      {% endfor %}
    {% endif %}
  {% else %}
    {% do problems.append('merge_clauses needs when_matched, when_not_matched or both') %}
  {% endfor %}
  {{ return(problems) }}
{% endmacro %}
