select max(v) from {{ ref('rates') }} where flag
