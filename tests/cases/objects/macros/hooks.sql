{% macro at_start() %}
  {% if execute %}
    {% do look('hook', model) %}
    {% do look('flags of ' ~ flags.WHICH, flags) %}
    {% do var('kinds').update({'b': 2}) %}
    {% do graph.nodes['model.p.b'].config.meta.update({'seen': true}) %}
    {% do graph.nodes['model.p.b'].tags.append('seen') %}
  {% endif %}
{% endmacro %}

{% macro at_end() %}
  {% if execute %}
    {% for result in results %}{% do look('result of ' ~ result.node.name, result) %}{% endfor %}
    {% if flags.WHICH == 'build' %}{% do look('last hook', results) %}{% endif %}
  {% endif %}
{% endmacro %}

{% macro operation() %}{% do look('operation', model) %}{% endmacro %}

{% macro generate_alias_name(name, node) %}
  {% if node.name == 'sn' %}{% do look('naming macro', node) %}{% endif %}
  {{ return(dbt.generate_alias_name(name, node)) }}
{% endmacro %}

{% test mine(model) %}select 1 where false{% endtest %}
