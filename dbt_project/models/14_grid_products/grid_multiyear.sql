-- One row per cell and calendar month that has enough years, with NASA SSE's parameters.
{{ config(materialized="replaced_view") }}
select * exclude (partition_id)
from {{ ref("int_grid_resource") }}
