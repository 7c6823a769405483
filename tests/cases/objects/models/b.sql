{{ config(meta={'own': 1}) }}
{% if execute and model.name == 'ut' %}{% do look('unit test', model) %}{% endif %}
select id from {{ ref('e') }}
