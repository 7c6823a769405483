{{ config(materialized='incremental', unique_key='sailed_on') }}

select sailed_on, sum(passengers) as passengers, max(wind_knots) as wind_knots
from {{ ref('sailings') }}
{% if is_incremental() %}
where sailed_on >= (select max(sailed_on) from {{ this }})
{% endif %}
group by sailed_on
