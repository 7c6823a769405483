{{ config(severity='warn') }}select * from {{ ref('s') }}
