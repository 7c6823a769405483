{{ config(materialized=var('kind', 'table'), tags=['a', 'b' ~ 'c'], meta={'n': -1, 'prod': target.name == 'prod'}) }}
select v * 2 as v, '{{ otel_span_id() }}' as span from {{ ref('rates', revision=1) }}
