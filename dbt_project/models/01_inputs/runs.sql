-- One row per refresh that had work to do.
{{ config(materialized="replaced_view", tags="always") }} select * from {{ source("raw", "runs") }}
