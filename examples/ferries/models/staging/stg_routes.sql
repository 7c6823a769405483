/*
{% docs %}One row for each route, with its fare in euros.{% enddocs %}
{% docs .route_id tests=['primary_key'] %}Identifies the route.{% enddocs %}
*/
select route_id, route_name, {{ cents_to_euros('fare_cents') }} as fare
from {{ ref('routes') }}
