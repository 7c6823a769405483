{# With the flag redshift_grants_extended, a grantee may start with `user:`, `group:` or `role:`. #}
{% macro redshift__use_grants_extended() %}
  {{ return(adapter.use_grants_extended()) }}
{% endmacro %}

{% macro redshift__normalize_grants_dict(grants_dict) %}
  {% set normal = {} %}
  {% for privilege, grantees in grants_dict.items() %}
    {% set named = normal.setdefault(privilege, []) %}
    {% for grantee in grantees %}
      {% do named.append(grantee if modules.re.match('(?i)(user|group|role):', grantee) else 'user:' ~ grantee) %}
    {% endfor %}
  {% endfor %}
  {{ return(normal) }}
{% endmacro %}

{% macro redshift__apply_grants(relation, grant_config, should_revoke=True) %}
  {% set wanted = redshift__normalize_grants_dict(grant_config) if grant_config and redshift__use_grants_extended() else grant_config %}
  {% do dbt.default__apply_grants(relation, wanted, should_revoke) %}
{% endmacro %}

{% macro redshift__get_show_grant_sql(relation) %}
  {%- if redshift__use_show_apis() %}
    show grants on table {{ relation.render() }}
  {%- elif redshift__use_grants_extended() %}
    select identity_name, identity_type, privilege_type
    from svv_relation_privileges
    where namespace_name in ({{ sluice_redshift_spellings(relation.schema) }})
      and relation_name in ({{ sluice_redshift_spellings(relation.identifier) }})
      and not (identity_type = 'user' and identity_name = current_user)
  {%- else %}
    {%- for privilege in ['select', 'insert', 'update', 'delete', 'references'] %}
    {{ 'union all' if not loop.first }}
    select usename as grantee, '{{ privilege }}'::text as privilege_type
    from pg_catalog.pg_user
    where not usesuper and usename != current_user and has_table_privilege(usename, {{ sluice_literal(relation.render()) }}, '{{ privilege }}')
    {%- endfor %}
  {%- endif %}
{% endmacro %}

{# Turns the rows of that query into the shape of the `grants` config. #}
{% macro sluice_redshift_held_grants(grants_table) %}
  {% set held, extended = {}, redshift__use_grants_extended() %}
  {% for row in grants_table %}
    {% set name = row.get('identity_name') or row['grantee'] %}
    {% set kind = (row.get('identity_type') or 'user') | lower %}
    {% if kind == 'role' and name.startswith('/') %}
      {# This is how `show grants` writes a group. #}
      {% set kind, name = 'group', name[1:] %}
    {% endif %}
    {% set is_fixed = kind == 'public' or name.startswith(('ds:', 'sys:')) or kind == 'user' and name | lower == (target.user or '') | lower %}
    {% if not is_fixed and (extended or kind == 'user') %}
      {% do held.setdefault(row['privilege_type'] | lower, []).append(kind ~ ':' ~ name if extended else name) %}
    {% endif %}
  {% endfor %}
  {{ return(held) }}
{% endmacro %}

{# `exact` names come from the database, and are quoted where they would not read as they are. #}
{% macro redshift__format_grantees(grantees, exact=false) %}
  {% set written = [] %}
  {% for grantee in grantees %}
    {% set kind, name = modules.re.fullmatch('(?is)(?:(user|group|role):)?(.*)', grantee | string).groups('user') %}
    {% set name = adapter.quote(name) if exact and not modules.re.fullmatch('[a-z_][a-z0-9_$]*', name) else name %}
    {% do written.append(name if kind | lower == 'user' else kind | upper ~ ' ' ~ name) %}
  {% endfor %}
  {{ return(written | join(', ')) }}
{% endmacro %}

{% macro redshift__get_grant_sql(relation, privilege, grantees) -%}
  grant {{ privilege }} on {{ relation.render() }} to {{ redshift__format_grantees(grantees) if redshift__use_grants_extended() else grantees | join(', ') }}
{%- endmacro %}

{% macro redshift__get_revoke_sql(relation, privilege, grantees) %}
  {% if not redshift__use_grants_extended() %}
    {{ return(dbt.default__get_revoke_sql(relation, privilege, grantees)) }}
  {% endif %}
  {{ return('revoke ' ~ privilege ~ ' on ' ~ relation.render() ~ ' from ' ~ redshift__format_grantees(grantees, exact=true)) }}
{% endmacro %}
