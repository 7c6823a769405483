-- depends_on: {{ ref('flaky') }}
select 1 as ran
