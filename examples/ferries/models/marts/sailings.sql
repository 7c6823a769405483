select
    crossings.*,
    routes.route_name,
    crossings.passengers * routes.fare as takings,
    wind.knots as wind_knots
from {{ ref('stg_crossings') }} as crossings
join {{ ref('stg_routes') }} as routes on routes.route_id = crossings.route_id
left join {{ source('harbour', 'wind') }} as wind on wind.measured_on = crossings.sailed_on
