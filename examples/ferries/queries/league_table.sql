{% macro percent(part, whole) %}cast(round(100.0 * {{ part }} / {{ whole }}) as int){% endmacro %}

select
    route_name as route,
    passengers,
    takings,
    {{ percent('(crossings - late_crossings)', 'crossings') }} as percent_on_time
from {{ ref('route_performance') }}
order by takings desc
