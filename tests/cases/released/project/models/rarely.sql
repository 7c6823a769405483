{{ config(materialized='table', freshness={'build_after': {'count': 36500, 'period': 'day'}}) }}
select {{ shelf.doubled(2) }} as n
