{#
  Enforces `options: {strict: true}`. It reads the columns off the query before anything is built, so
  it serves every materialization. Returns no SQL, so that it can stand as a hook.
#}
{% macro sluice_assert_documented_columns() %}
  {% set header = config.get('sql_header') %}
  {% if header %}
    {% do run_query(header) %}
  {% endif %}
  {% set actual = get_columns_in_query(compiled_code) %}
  {% set matched, unbuilt = [], [] %}
  {% for column in model['columns'].values() %}
    {% set found = [] %}
    {% for name in actual %}
      {# A documented `address.city` is a field of the column `address`. #}
      {% if name == column['name'] or (not column.get('quote')
        and name | lower in [column['name'] | lower, column['name'].split('.')[0] | lower]) %}
        {% do found.append(name) %}
      {% endif %}
    {% endfor %}
    {% do matched.extend(found) if found else unbuilt.append(column['name']) %}
  {% endfor %}
  {% set undocumented = actual | reject('in', matched) | list %}
  {% if unbuilt or undocumented %}
    {% do exceptions.raise_compiler_error(
      'The columns of strict model "' ~ model['name'] ~ '" differ from its documented columns'
      ~ ('\nDocumented, but missing from the model: ' ~ unbuilt | join(', ') if unbuilt else '')
      ~ ('\nIn the model, but not documented: ' ~ undocumented | join(', ') if undocumented else '')
      ~ '\nChange the query or the documented columns so that they match') %}
  {% endif %}
  {{ return('') }}
{% endmacro %}
