{# The table that lists the batches which a first build or a full refresh has yet to run. #}
{% macro sluice_backfill_record(relation) %}
  {% set name = relation.identifier %}
  {% set short = name if name.encode('utf-8') | length <= 48 else name[:8] ~ '_' ~ local_md5(name)[:12] %}
  {{ return(relation.incorporate(path={'identifier': short ~ '__dbt_backfill'}, type='table')) }}
{% endmacro %}

{# `periods` are pairs of UTC times as text: all that remain for `open`, and the one that is done for `tick`. #}
{% macro sluice_standard_backfill_sql(action, record, periods) -%}
  {%- if action == 'read' -%}
    select cast(batch_start as text), cast(batch_end as text) from {{ record }} order by batch_start
  {%- elif action == 'tick' -%}
    delete from {{ record }} where batch_start >= '{{ periods[0][0] }}' and batch_end <= '{{ periods[0][1] }}'
  {%- else -%}
    drop table if exists {{ record }}
  {%- endif -%}
  {%- if action == 'open' -%};
    create table {{ record }} (batch_start timestamp primary key, batch_end timestamp not null);
    insert into {{ record }} values
    {%- for start, end in periods %} ('{{ start }}', '{{ end }}'){{ ',' if not loop.last }}{% endfor -%}
  {%- endif -%}
{%- endmacro %}
