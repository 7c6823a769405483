{# Where and how an external model is written and read. #}
{% macro sluice_external_files(relation, config) %}
  {% set location = render(config.get('location') or external_location(relation, config)) %}
  {% set options = render_write_options(config) %}
  {# This also fills in the options that the location implies. #}
  {% set write_options = adapter.external_write_options(location, options) %}
  {% set read_location = adapter.external_read_location(location, options) %}
  {% set format = external_read_format(config, options) %}
  {# Only a single Parquet file keeps its columns when it has no rows. The others get a row of nulls. #}
  {{ return({
    'location': location,
    'read_location': read_location,
    'format': format,
    'options': options,
    'write_options': write_options,
    'needs_a_row': format != 'parquet' or read_location != location,
  }) }}
{% endmacro %}

{# Partitioned output is a folder, so it has no extension. #}
{% macro external_location(relation, config) %}
  {% set options = config.get('options') or {} %}
  {% set extension = '' if options.get('partition_by') else '.' ~ (config.get('format') or options.get('format') or 'parquet') %}
  {{ return(adapter.external_root() ~ '/' ~ relation.identifier ~ extension) }}
{% endmacro %}

{% macro location_exists(location) %}
  {{ return(adapter.location_exists(location)) }}
{% endmacro %}

{% macro render_write_options(config) %}
  {% set options = {} %}
  {% for name, value in (config.get('options') or {}).items() %}
    {% do options.update({name: render(value | string)}) %}
  {% endfor %}
  {% for name in ['format', 'delimiter'] if config.get(name) %}
    {% do options.update({name: render(config.get(name))}) %}
  {% endfor %}
  {{ return(options) }}
{% endmacro %}

{% macro external_read_format(config, rendered_options) %}
  {% set formats = ['csv', 'parquet', 'json'] %}
  {% if config.get('format') and config.get('format') | lower not in formats %}
    {% do exceptions.raise_compiler_error(
      'An external model has no format "' ~ config.get('format') ~ '". Use one of: ' ~ formats | join(', ')) %}
  {% endif %}
  {% set format = (config.get('format') or rendered_options.get('format', '')) | lower | trim("'") %}
  {{ return(format if format in formats else 'parquet') }}
{% endmacro %}

{# The table function that reads the files back, with the options that match how they were written. #}
{% macro external_read_function(read_location, format, config, rendered_options, column_names) %}
  {% set defaults = {'union_by_name': false} if format == 'parquet' else {'auto_detect': true} %}
  {% set given = config.get(format ~ '_read_options', defaults) %}
  {% set options = {} %}
  {% for name, value in given.items() %}
    {% do options.update({name | lower: "'" ~ value ~ "'" if value is string else value}) %}
  {% endfor %}
  {% if format == 'csv' %}
    {% for name, value in adapter.external_csv_read_defaults(rendered_options, given).items() %}
      {% do options.setdefault(name, "'" ~ value ~ "'") %}
    {% endfor %}
    {% set null_text = adapter.external_csv_null_string(rendered_options) %}
    {% if null_text %}
      {% do options.setdefault('nullstr', sluice_literal(null_text)) %}
    {% endif %}
    {% set names = adapter.external_csv_read_names(rendered_options, column_names) %}
    {% if names is not none %}
      {% do options.setdefault('header', false) %}
    {% endif %}
    {% if names and 'columns' not in options %}
      {% do options.setdefault('names', "['" ~ names | map('replace', "'", "''") | join("', '") ~ "']") %}
    {% endif %}
  {% endif %}
  {% set arguments = [sluice_literal(read_location)] %}
  {% for name, value in options.items() %}
    {% do arguments.append(name ~ '=' ~ value) %}
  {% endfor %}
  {{ return('read_' ~ format ~ '(' ~ arguments | join(', ') ~ ')') }}
{% endmacro %}

{# Hides the row of nulls that stands for no rows. #}
{% macro external_sentinel_filter(column_names) -%}
  where false{% for name in column_names %} or {{ adapter.quote(name) }} is not null{% endfor %}
{%- endmacro %}
