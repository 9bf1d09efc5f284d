-- One row per cell, calendar month and sunlit local hour, with the mean irradiance.
{{ config(materialized="replaced_view") }}
select
    product,
    latitude,
    longitude,
    month(start_local) as month,
    hour(start_local) as hour,
    count(*) as n,
    avg(ghi_w_m2) as ghi_w_m2
from {{ ref("grid_hourly") }}
group by all
