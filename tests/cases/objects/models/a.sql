{{ config(
  materialized='table', team='x', tags=['t'], meta={'kinds': {'a': 1}},
  pre_hook="select 1", post_hook="{% if execute %}{% do look('post-hook', model) %}{% endif %}"
) }}
-- {{ ref('s') }} {{ source('raw', 'src') }}
{% if execute %}
  {% do look('model', model) %}
  {% do look('relation', load_relation(ref('s'))) %}
  {% do look('column', adapter.get_columns_in_relation(ref('s'))[0]) %}
  {% do config.meta_get('kinds').update({'b': 2}) %}
  {% do var('turns').append('a') %}
{% endif %}
select 1 as id
