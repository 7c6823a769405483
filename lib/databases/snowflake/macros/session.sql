{# The query tag, explicit transactions, and literals. #}

{% macro get_current_query_tag() %}
  {{ return(run_query("show parameters like 'query_tag' in session").rows[0][1]) }}
{% endmacro %}

{# Returns the tag that the session had, for unset_query_tag. #}
{% macro set_query_tag() %}
  {{ return(adapter.dispatch('set_query_tag', 'dbt')()) }}
{% endmacro %}

{% macro snowflake__set_query_tag() %}
  {% if not config.get('query_tag') %}
    {{ return(none) }}
  {% endif %}
  {% set previous = get_current_query_tag() %}
  {% do run_query('alter session set query_tag = ' ~ sluice_literal(config.get('query_tag'))) %}
  {{ return(previous) }}
{% endmacro %}

{% macro unset_query_tag(original_query_tag) %}
  {{ return(adapter.dispatch('unset_query_tag', 'dbt')(original_query_tag)) }}
{% endmacro %}

{% macro snowflake__unset_query_tag(original_query_tag) %}
  {% if config.get('query_tag') %}
    {% do run_query('alter session '
      ~ ('set query_tag = ' ~ sluice_literal(original_query_tag) if original_query_tag else 'unset query_tag')) %}
  {% endif %}
{% endmacro %}

{# Calls the body of a materialization under the node's query tag, and returns what it returns. #}
{% macro sluice_snowflake_tagged(materialize) %}
  {% set previous = set_query_tag() %}
  {% set made = materialize() %}
  {% do unset_query_tag(previous) %}
  {{ return(made) }}
{% endmacro %}

{% macro snowflake_dml_explicit_transaction(dml) %}
  {{ return('begin;\n' ~ dml ~ '\n;\ncommit;') }}
{% endmacro %}

{# A linked catalog takes no transactions of several statements. #}
{% macro sluice_snowflake_atomic(dml) %}
  {{ return(dml if snowflake__is_catalog_linked_database(relation=config.model) else snowflake_dml_explicit_transaction(dml)) }}
{% endmacro %}

{% macro snowflake__sluice_literal(value) -%}
  '{{ value | string | replace('\\', '\\\\') | replace("'", "''") }}'
{%- endmacro %}

{# A clause such as `name = 'value'`, or nothing for a value that is not set. #}
{% macro optional(name, value, quote_char='', equals_char='= ') -%}
  {%- if value is defined and value is not none and value != '' -%}
    {{ name }} {{ equals_char }}{{ quote_char }}{{ value }}{{ ')' if quote_char == '(' else quote_char }}
  {%- endif -%}
{%- endmacro %}

{# Joins the clauses that are not empty, one to a line. #}
{% macro sluice_snowflake_clauses(clauses) %}
  {{ return(clauses | select | map('trim') | select | join('\n  ')) }}
{% endmacro %}
