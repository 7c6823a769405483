{# Runs the body of a call block. The statement named `main` is the node's result. #}
{% macro statement(name=None, fetch_result=False, auto_begin=True, language='sql') -%}
  {%- if execute -%}
    {%- if language != 'sql' and not (language == 'python' and adapter.submit_python_job is defined) -%}
      {%- do exceptions.raise_compiler_error('Cannot run a statement written in "' ~ language ~ '" on ' ~ adapter.type()) -%}
    {%- endif -%}
    {%- set code = caller() -%}
    {%- if name == 'main' -%}
      {%- do write(code) -%}
    {%- endif -%}
    {%- set response, table = adapter.execute(code, auto_begin=auto_begin, fetch=fetch_result) if language == 'sql'
      else (adapter.submit_python_job(model, code), none) -%}
    {%- if name is not none -%}
      {%- do store_result(name, response=response, agate_table=table) -%}
    {%- endif -%}
  {%- endif -%}
{%- endmacro %}

{# Records the body of a call block, and a result for it, without running it. #}
{% macro noop_statement(name=None, message=None, code=None, rows_affected=None, res=None) -%}
  {%- set text = caller() -%}
  {%- if name == 'main' -%}
    {%- do write(text) -%}
  {%- endif -%}
  {%- if name is not none -%}
    {%- do store_raw_result(name, message=message, code=code, rows_affected=rows_affected, agate_table=res) -%}
  {%- endif -%}
{%- endmacro %}

{# `statement` for SQL that is already in a variable. #}
{% macro sluice_send(name, sql, auto_begin=true) %}
  {% call statement(name, auto_begin=auto_begin) %}{{ sql }}{% endcall %}
{% endmacro %}

{% macro run_query(sql) %}
  {% call statement('run_query_statement', fetch_result=true, auto_begin=false) %}
    {{ sql }}
  {% endcall %}
  {{ return(load_result('run_query_statement').table) }}
{% endmacro %}

{% macro sluice_unsupported(macro_name) %}
  {% do exceptions.raise_not_implemented(
    'The ' ~ adapter.type() ~ ' adapter does not support ' ~ macro_name ~ '. Define a macro named '
    ~ adapter.type() ~ '__' ~ macro_name ~ ' to supply it') %}
{% endmacro %}

{# A SQL literal that holds exactly `value`. #}
{% macro sluice_literal(value) %}
  {{ return(adapter.dispatch('sluice_literal', 'dbt')(value)) }}
{% endmacro %}

{% macro default__sluice_literal(value) -%}
  '{{ value | string | replace("'", "''") }}'
{%- endmacro %}

{# A dollar-quoted literal. Text that holds the tag gets a longer one, so it cannot end the literal. #}
{% macro sluice_dollar_quote(text, tag='') %}
  {% set mark = '$' ~ tag ~ '$' %}
  {% if mark in text ~ '$' %}
    {% set mark = '$' ~ tag ~ '_' ~ local_md5(text) ~ '$' %}
  {% endif %}
  {{ return(mark ~ text ~ mark) }}
{% endmacro %}

{# For settings that take nothing, one string or a list. #}
{% macro sluice_as_list(value) %}
  {{ return([] if not value else [value] if value is string else value | list) }}
{% endmacro %}
