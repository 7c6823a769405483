{{ config(materialized='table', event_time='planted') }}
{% set v = var('v', 1) %}
-- Plant 1 changes in each step, 2 is missing in the second, and 3 never changes.
select id, cast(kind as text) as kind, cast(changed as timestamp) as changed, timestamp '2024-01-01' + (id - 1) * interval '1 day' as planted
from (values
  (1, 'fern {{ v }}', '2024-02-0{{ v }}'),
  {% if v != 2 %} (2, 'moss', '2024-02-01'), {% endif %}
  (3, 'ivy', '2024-02-01')
) as t(id, kind, changed)
