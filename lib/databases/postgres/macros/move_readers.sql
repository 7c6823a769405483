{#
  Declares the noted readers again, which binds them to the relation that now has the name. A view is
  replaced in place, and so keeps all that hangs on it. One whose columns change type cannot be, nor
  can a materialized view: it is set aside and made anew, and then its own readers have their turn.
  The views that are still bound to `backup` in the end are left in `sluice.lost`.
#}
{% macro sluice_move_readers_sql(readers_sql, backup) -%}
{%- set block %}
declare
  readers json := {{ readers_sql }};
  spent oid[] := array[{{ sluice_oid(backup) }}];
  reasons jsonb := '{}';
  lost text := '[]';
  it record; fits boolean; belongings text[]; step text; spent_index oid;
begin
  if json_array_length(readers) > 0 then
    for it in
      select id, rtrim(query, ';') as query, relkind = 'm' as stored, relispopulated as filled,
        case relkind when 'm' then 'materialized view' else 'view' end as kind, pg_get_userbyid(relowner) as owner,
        coalesce('with (' || (select string_agg(format('%I = %L', option_name, option_value), ', ') from pg_options_to_table(reloptions)) || ')', '')
          || coalesce((select format(' tablespace %I', spcname) from pg_tablespace where oid = reltablespace), '') as options,
        format('%s.%I', relnamespace::regnamespace, relname) as full_name
      from rows from (json_to_recordset(readers) as (id oid, query text)) with ordinality r(id, query, place)
      join pg_class c on c.oid = id order by place
    loop
      continue when not exists (select from {{ sluice_view_inputs() }} v where reader = it.id and input = any(spent));
      begin
        if it.query is null then
          raise insufficient_privilege using message = format('it belongs to %I, and %I may not change it', it.owner, current_user);
        end if;
        fits := not it.stored;
        if fits then
          begin
            execute format('create or replace view %s %s as %s', it.full_name, it.options, it.query);
          exception when invalid_table_definition then fits := false;
          end;
        end if;
        if not fits then
          {{ sluice_remake_reader() | indent(8) }}
          spent := spent || it.id;
        end if;
      exception when syntax_error_or_access_rule_violation or data_exception or integrity_constraint_violation
        or cardinality_violation or feature_not_supported or object_not_in_prerequisite_state or plpgsql_error
      then
        if sqlstate = '55P03' then raise; end if;
        reasons := reasons || jsonb_build_object(it.id, sqlerrm);
      end;
    end loop;
    if reasons <> '{}' or cardinality(spent) > 1 then
      lost := {{ sluice_bound_views_sql('spent', 'reasons') | indent(4) }};
    end if;
  end if;
  perform set_config('sluice.lost', lost, true);
end
{% endset %}
do {{ sluice_dollar_quote(block, 'move') }};
{%- endmacro %}

{#
  Makes the reader `it` anew, with its owner, grants, comments, defaults, indexes, triggers and rules.
  Default privileges must not widen the grants. `refresh` fills it as its owner, and `create` would not.
#}
{% macro sluice_remake_reader() -%}
  belongings := array(
    select format('grant %s %s on %s to %s %s', privilege_type, columns, it.full_name,
      case grantee when 0 then 'public' else grantee::regrole::text end, case when is_grantable then 'with grant option' end)
    from (select relacl, '' from pg_class where oid = it.id union all
      select attacl, format('(%I)', attname) from pg_attribute where attrelid = it.id) g(acl, columns), aclexplode(acl)
    union all
    select format('comment on %s is %L', coalesce('column ' || it.full_name || '.' || quote_ident(attname), it.kind || ' ' || it.full_name), description)
    from pg_description left join pg_attribute on attrelid = objoid and attnum = objsubid where classoid = 'pg_class'::regclass and objoid = it.id
    union all
    select format('alter view %s alter %I set default %s', it.full_name, attname, pg_get_expr(adbin, adrelid))
    from pg_attrdef join pg_attribute on attrelid = adrelid and attnum = adnum where adrelid = it.id
    union all select pg_get_indexdef(indexrelid) from pg_index where indrelid = it.id
    union all select pg_get_triggerdef(oid) from pg_trigger where tgrelid = it.id
    union all select pg_get_ruledef(oid) from pg_rewrite where ev_class = it.id and ev_type <> '1');
  {{ sluice_free_index_names('it.id') }}
  execute format('alter table %s rename to %I', it.full_name, 'sluice_' || it.id || '__dbt_backup');
  execute format('create %s %s %s as %s %s', it.kind, it.full_name, it.options, it.query, case when it.stored then 'with no data' end);
  execute format('alter table %s owner to %I', it.full_name, it.owner);
  foreach step in array array(
    select format('revoke all on %s from %s', it.full_name, case grantee when 0 then 'public' else grantee::regrole::text end)
    from pg_class, aclexplode(relacl) where oid = it.full_name::regclass and grantee <> relowner) || belongings
  loop
    execute step;
  end loop;
  if it.stored then
    execute format('comment on rule "_RETURN" on %s is %L', it.full_name, {{ sluice_carried_mark() }});
    if it.filled then execute 'refresh materialized view ' || it.full_name; end if;
  end if;
{%- endmacro %}
