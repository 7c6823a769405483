{# The Python that follows a Python model's own code when the model is compiled. #}

{% macro resolve_model_name(input_model_name) %}
  {{ return(adapter.dispatch('resolve_model_name', 'dbt')(input_model_name)) }}
{% endmacro %}

{% macro default__resolve_model_name(input_model_name) -%}
  {{ input_model_name | string | replace('"', '\"') }}
{%- endmacro %}

{% macro build_ref_function(model) %}
  {%- set relations = {} -%}
  {%- for target in model.refs -%}
    {%- set path = [target.get('package'), target['name']] | select | list -%}
    {%- set version = target.get('version') -%}
    {%- set key = path | join('.') ~ ('.v' ~ version if version else '') -%}
    {%- do relations.update({key: resolve_model_name(ref(*path, v=version))}) -%}
  {%- endfor %}
def ref(*names, version=None, v=None, dbt_load_df_function=None):
    relations = {{ tojson(relations) }}
    wanted = v or version
    suffix = f".v{wanted}" if wanted else ""
    return dbt_load_df_function(relations[".".join(names) + suffix])
{% endmacro %}

{% macro build_source_function(model) %}
  {%- set relations = {} -%}
  {%- for path in model.sources -%}
    {%- do relations.update({path | join('.'): resolve_model_name(source(*path))}) -%}
  {%- endfor %}
def source(*names, dbt_load_df_function):
    relations = {{ tojson(relations) }}
    return dbt_load_df_function(relations[".".join(names)])
{% endmacro %}

{% macro build_config_dict(model) %}
  {%- set settings, meta = {}, {} -%}
  {%- for key, fallback in zip(model.config.config_keys_used or [], model.config.config_keys_defaults or []) -%}
    {%- do settings.update({key: 'python' if key == 'language' else model.config.get(key, fallback)}) -%}
  {%- endfor -%}
  {%- for key, fallback in zip(model.config.meta_keys_used or [], model.config.meta_keys_defaults or []) -%}
    {%- do meta.update({key: (model.config.meta or {}).get(key, fallback)}) -%}
  {%- endfor %}
config_dict = {{ settings }}
meta_dict = {{ meta }}
{% endmacro %}

{% macro py_script_postfix(model) %}
# What the model's `dbt` argument gives access to.
{{ build_ref_function(model) }}
{{ build_source_function(model) }}
{{ build_config_dict(model) }}

class config:
    def __init__(self, *args, **settings):
        """The settings were read when the project was parsed."""

    get = staticmethod(lambda key, default=None: config_dict.get(key, default))
    meta_get = staticmethod(lambda key, default=None: meta_dict.get(key, default))


class this:
    database = {{ tojson(this.database | string) }}
    schema = {{ tojson(this.schema | string) }}
    identifier = {{ tojson(this.identifier | string) }}

    def __repr__(self):
        return {{ tojson(resolve_model_name(this)) }}


class dbtObj:
    def __init__(self, load_df_function):
        self.config = config
        self.this = this()
        self.is_incremental = {{ is_incremental() }}
        self._load = load_df_function

    def ref(self, *names, **options):
        return ref(*names, **options, dbt_load_df_function=self._load)

    def source(self, *names):
        return source(*names, dbt_load_df_function=self._load)
{{ py_script_comment() }}
{% endmacro %}

{% macro py_script_comment() %}
{% endmacro %}

{# Makes a table of the node's rows, whichever language it is in, as the statement called `name`. #}
{% macro sluice_fill_table(name, temporary, relation) %}
  {% set language = 'python' if model.language == 'python' else 'sql' %}
  {% call statement(name, language=language) -%}
    {{ get_create_table_as_sql(temporary, relation, sql) if language == 'sql'
      else create_table_as(temporary, relation, compiled_code, language) }}
  {%- endcall %}
{% endmacro %}
