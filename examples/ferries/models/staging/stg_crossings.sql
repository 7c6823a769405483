/*
{% docs %}One row for each crossing that sailed.{% enddocs %}
{% docs .crossing_id tests=['primary_key'] %}Identifies the crossing.{% enddocs %}
{% docs .route_id tests=['not_null'] %}The route that it sailed.{% enddocs %}
{% docs .sailed_on %}The day of departure.{% enddocs %}
{% docs .passengers %}How many people were on board.{% enddocs %}
{% docs .was_late %}Whether it left more than **five minutes** late.{% enddocs %}
*/
select
    id as crossing_id,
    route as route_id,
    cast(departed_at as date) as sailed_on,
    passengers,
    delay_minutes > {{ var('grace_minutes', 5) }} as was_late
from {{ ref('crossings') }}
