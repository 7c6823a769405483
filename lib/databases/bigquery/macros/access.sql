{% macro bigquery__get_show_grant_sql(relation) -%}
  {%- set located = relation.incorporate(location=adapter.get_dataset_location(relation)) -%}
  select privilege_type, grantee
  from {{ located.information_schema('OBJECT_PRIVILEGES') }}
  where object_schema = {{ sluice_literal(relation.dataset) }}
    and object_name = {{ sluice_literal(relation.identifier) }}
    and split(grantee, ':')[safe_offset(1)] != session_user()
{%- endmacro %}

{% macro sluice_bigquery_privilege(verb, relation, privilege, preposition, grantees) -%}
  {{ verb }} {{ adapter.quote(privilege) }} on {{ relation.type | replace('_', ' ') }} {{ relation.render() }} {{ preposition }}
  {%- for grantee in grantees %} "{{ adapter.escape_sql_string(grantee) }}"{{ ',' if not loop.last }}{% endfor %}
{%- endmacro %}

{% macro bigquery__get_grant_sql(relation, privilege, grantee) %}
  {{ return(sluice_bigquery_privilege('grant', relation, privilege, 'to', grantee)) }}
{% endmacro %}

{% macro bigquery__get_revoke_sql(relation, privilege, grantee) %}
  {{ return(sluice_bigquery_privilege('revoke', relation, privilege, 'from', grantee)) }}
{% endmacro %}

{% macro grant_access_to(entity, entity_type, role, grant_target_dict) %}
  {% do adapter.grant_access_to(entity, entity_type, role, grant_target_dict) %}
{% endmacro %}
