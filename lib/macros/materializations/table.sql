{% materialization table, default %}
  {{ return(sluice_materialize_table()) }}
{% endmaterialization %}

{% macro sluice_materialize_table() %}
  {% set relation = this.incorporate(type='table') %}
  {% set existing = load_cached_relation(this) %}
  {% do sluice_prepare_build(relation) %}
  {% do sluice_run_pre_hooks() %}
  {% set spent = sluice_replace_relation(relation) %}
  {% do run_hooks(post_hooks, inside_transaction=true) %}
  {% do sluice_apply_grants_and_docs(relation, existing, replaced=true) %}
  {% do sluice_commit(spent) %}
  {{ return({'relations': [relation]}) }}
{% endmacro %}
