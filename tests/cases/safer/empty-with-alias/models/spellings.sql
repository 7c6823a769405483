{{ config(pre_hook="select hooked.id from {{ ref('beds') }} hooked") }}
select bare.id
from {{ ref('beds') }} bare
join {{ ref('beds') }} -- as in the garden
  "Quoted" on "Quoted".id = bare.id
{% if target.type != 'duckdb' %}join {{ ref('beds') }} on beds.id = bare.id{% endif %}
cross join {{ ref('plants') }}
where bare.id > 0
