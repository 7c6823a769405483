{{ config(materialized='incremental', incremental_strategy='microbatch', unique_key='t', event_time='t', begin='2026-01-01', batch_size='year') }}
select timestamp '2026-02-01' as t
