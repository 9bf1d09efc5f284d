-- One row per refresh that had work to do.
{{ config(materialized="view", tags="always") }} select * from {{ source("raw", "runs") }}
