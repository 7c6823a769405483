{# The columns' constraints and then the model's, from the contract or, with `persist_constraints`, from `meta`. #}
{% macro sluice_databricks_constraints() %}
  {% set found = [] %}
  {% set from_meta = config.get('persist_constraints') %}
  {% for column in model.columns.values() %}
    {% set older = from_meta and column.get('meta', {}).get('constraint') %}
    {% for constraint in ([{'type': older}] if older else column.get('constraints') or []) %}
      {% do found.append(dict(constraint, columns=[column['name']], of_column=column['name'])) %}
    {% endfor %}
  {% endfor %}
  {% for constraint in (from_meta and model.get('meta', {}).get('constraints')) or model.get('constraints') or [] %}
    {% do found.append(constraint if constraint.get('type') else dict(constraint, type='check', expression=constraint.get('condition'))) %}
  {% endfor %}
  {{ return(found) }}
{% endmacro %}

{% macro sluice_databricks_required_columns(constraints) %}
  {{ return(constraints | selectattr('type', 'eq', 'not_null') | map(attribute='columns') | sum(start=[])) }}
{% endmacro %}

{# Each has a name, so that a later run can tell it. One that was given none gets the name that dbt gives it. #}
{% macro sluice_databricks_named_constraints(relation, constraints, quoted) %}
  {% set named = [] %}
  {% for constraint in constraints if constraint['type'] != 'not_null' %}
    {% set type, expression, columns = constraint['type'], constraint.get('expression'), constraint.get('columns') or [] %}
    {% set targets = constraint.get('to_columns') or [] %}
    {% set listed, targets_listed = [columns, targets] | map('join', '`, `' if quoted else ', ') | list %}
    {% set opening, closing = ('(`', '`)') if quoted else ('(', ')') %}
    {% set identity = [type, relation.identifier, columns] + ([expression] if expression else []) %}
    {% if type == 'check' %}
      {% set identity, body = [relation.identifier, constraint.get('of_column', ''), expression], 'check (' ~ expression ~ ')' %}
    {% elif type == 'primary_key' %}
      {% set body = 'primary key ' ~ opening ~ listed ~ closing ~ ' ' ~ (expression or '') %}
    {% elif type == 'foreign_key' and expression %}
      {% set is_whole = modules.re.match('(?is)\\s*\\(.*\\breferences\\b', expression) %}
      {% set body = 'foreign key ' ~ ('' if is_whole else opening ~ listed ~ closing ~ ' references ') ~ expression %}
    {% elif type == 'foreign_key' %}
      {% set identity = identity + [constraint['to']] + ([targets] if targets else []) %}
      {% set body = 'foreign key ' ~ opening ~ listed ~ closing ~ ' references ' ~ constraint['to'] ~ (opening ~ targets_listed ~ closing if targets else '') %}
    {% else %}
      {% set body = expression if type == 'custom' else none %}
      {% do body or adapter.render_raw_model_constraints([constraint]) %}
    {% endif %}
    {% if body %}
      {% do named.append(dict(constraint, name=constraint.get('name') or local_md5(identity | join(';') ~ ';'), body=body)) %}
    {% endif %}
  {% endfor %}
  {{ return(named) }}
{% endmacro %}

{% macro persist_constraints(relation, model) %}
  {{ return(adapter.dispatch('persist_constraints', 'dbt')(relation, model)) }}
{% endmacro %}

{% macro databricks__persist_constraints(relation, model) %}
  {% set constraints = sluice_databricks_constraints() if sluice_has_contract() or config.get('persist_constraints') else [] %}
  {% if constraints and not sluice_databricks_replaces_tables() %}
    {% do exceptions.warn('Ignoring the constraints of ' ~ relation.render() ~ ': the format ' ~ sluice_databricks_format() ~ ' has none') %}
    {{ return('') }}
  {% endif %}
  {% for name in sluice_databricks_required_columns(constraints) %}
    {% do sluice_databricks_alter(relation, 'change column ' ~ adapter.quote(name) ~ ' set not null') %}
  {% endfor %}
  {% for constraint in sluice_databricks_named_constraints(relation, constraints, quoted=true) %}
    {% do sluice_databricks_alter(relation, 'add constraint ' ~ constraint['name'] ~ ' ' ~ constraint['body']) %}
  {% endfor %}
{% endmacro %}

{# A check is compared by its text, and a key by its columns. #}
{% macro sluice_databricks_update_constraints(relation, properties) %}
  {% set constraints, stored = sluice_databricks_constraints(), {} %}
  {% for key, expression in properties.items() if key.startswith('delta.constraints.') %}
    {% do stored.update({key.split('.', 2)[2]: expression}) %}
  {% endfor %}
  {% for name, column in sluice_databricks_about(relation, 'key_column_usage', 'lower(constraint_name), column_name', 'ordinal_position') %}
    {% do stored.update({name: stored[name] ~ ',' ~ column if name in stored else column}) %}
  {% endfor %}
  {% set missing = [] %}
  {% for constraint in sluice_databricks_named_constraints(relation, constraints, quoted=false) | sort(attribute='name') %}
    {% set name = constraint['name'] | lower %}
    {% set wanted = constraint['expression'] if constraint['type'] == 'check' else (constraint.get('columns') or []) | join(',') %}
    {% set texts = [wanted, stored.get(name, '')] | map('replace', '`', '') | map('replace', ' ', '') | map('replace', '\n', '') | unique | list %}
    {% do stored.pop(name) if name in stored and (texts | length == 1 or not wanted) else missing.append(constraint) %}
  {% endfor %}
  {% for name in stored %}
    {% do sluice_databricks_alter(relation, 'drop constraint if exists ' ~ adapter.quote(name)) %}
  {% endfor %}

  {% set required = sluice_databricks_required_columns(constraints) %}
  {% set strict = [] %}
  {% for name, nullable in sluice_databricks_about(relation, 'columns', 'lower(column_name), is_nullable') if nullable == 'NO' %}
    {% do strict.append(name) %}
  {% endfor %}
  {# A primary key makes its columns strict by itself. #}
  {% set keys = constraints | selectattr('type', 'eq', 'primary_key') | map(attribute='columns') | sum(start=[]) %}
  {% for name in strict if name not in (required + keys) | map('lower') %}
    {% do sluice_databricks_alter(relation, 'alter column ' ~ adapter.quote(name) ~ ' drop not null') %}
  {% endfor %}
  {% for name in required if name | lower not in strict %}
    {% do sluice_databricks_alter(relation, 'alter column ' ~ adapter.quote(name) ~ ' set not null') %}
  {% endfor %}
  {% for constraint in missing %}
    {% do sluice_databricks_alter(relation, 'add constraint ' ~ constraint['name'] ~ ' ' ~ constraint['body']) %}
  {% endfor %}
{% endmacro %}
