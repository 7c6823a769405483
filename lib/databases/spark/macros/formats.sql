{# The node's own `file_format`, else that of its catalog. None leaves the choice to the server. #}
{% macro sluice_spark_file_format() %}
  {% set catalog = adapter.build_catalog_relation(model) %}
  {{ return(config.get('file_format') or (catalog and catalog.file_format) or none) }}
{% endmacro %}

{# Whether a format can change rows and columns in place, and replace a table in one step. #}
{% macro sluice_spark_is_table_format(file_format) %}
  {{ return(file_format | lower in ['delta', 'iceberg', 'hudi']) }}
{% endmacro %}

{% macro sluice_spark_require_table_format(purpose) %}
  {% set file_format = sluice_spark_file_format() %}
  {% if not sluice_spark_is_table_format(file_format) %}
    {% do exceptions.raise_compiler_error(purpose ~ ' needs a table format that can update rows, but file_format is '
      ~ ('"' ~ file_format ~ '"' if file_format else 'not set') ~ '. Set it to delta, iceberg or hudi') %}
  {% endif %}
{% endmacro %}

{# Checks the table as it is stored, which may be older than its config. #}
{% macro sluice_spark_require_changeable(relation, action, remedy='rebuild it with --full-refresh') %}
  {% set provider = sluice_spark_describe(relation).details.get('Provider') %}
  {% if provider and not sluice_spark_is_table_format(provider) %}
    {% do exceptions.raise_compiler_error('Cannot ' ~ action ~ ' ' ~ relation.render() ~ ': it is stored as ' ~ provider
      ~ ', and only delta, iceberg and hudi allow that. To go on, ' ~ remedy) %}
  {% endif %}
{% endmacro %}

{% macro sluice_spark_location(relation) %}
  {% set root = config.get('location_root') %}
  {{ return(root.rstrip('/') ~ '/' ~ relation.identifier if root else none) }}
{% endmacro %}

{# What follows a table's name and columns in `create table`. #}
{% macro sluice_spark_table_clauses(relation) %}
  {% set file_format, location = sluice_spark_file_format(), sluice_spark_location(relation) %}
  {% set partitions = sluice_as_list(config.get('partition_by')) %}
  {% set clusters = sluice_as_list(config.get('clustered_by')) %}
  {% if clusters and not config.get('buckets') %}
    {% do exceptions.raise_compiler_error('clustered_by needs the number of buckets. Set it, as in buckets=8') %}
  {% endif %}
  {% set options = dict(config.get('options') or {}) %}
  {% if file_format == 'hudi' and config.get('unique_key') %}
    {% do options.setdefault('primaryKey', sluice_as_list(config.get('unique_key')) | join(',')) %}
  {% endif %}
  {{ return([
    'using ' ~ file_format if file_format,
    sluice_spark_properties('options', options),
    'partitioned by (' ~ partitions | join(', ') ~ ')' if partitions,
    'clustered by (' ~ clusters | join(', ') ~ ') into ' ~ config.get('buckets') ~ ' buckets' if clusters,
    'location ' ~ sluice_literal(location) if location,
    sluice_spark_comment_clause(),
    sluice_spark_properties('tblproperties', config.get('tblproperties')),
  ] | select | join('\n  ')) }}
{% endmacro %}

{% macro sluice_spark_properties(keyword, properties) %}
  {% set pairs = [] %}
  {% for key, value in (properties or {}).items() %}
    {% do pairs.append(sluice_literal(key) ~ ' = ' ~ sluice_literal(value | lower if value is boolean else value)) %}
  {% endfor %}
  {{ return(keyword ~ ' (' ~ pairs | join(', ') ~ ')' if pairs else '') }}
{% endmacro %}
