{{ config(materialized='ephemeral') }}select id from {{ ref('s') }}
