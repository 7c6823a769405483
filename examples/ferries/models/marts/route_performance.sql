select
    route_name,
    count(*) as crossings,
    count(*) filter (where was_late) as late_crossings,
    sum(passengers) as passengers,
    sum(takings) as takings
from {{ ref('sailings') }}
group by route_name
