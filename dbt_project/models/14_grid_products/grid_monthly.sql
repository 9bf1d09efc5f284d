-- One row per cell and month of each grid.
{{ config(materialized="replaced_view") }}
select
    product,
    {{ cell_place() }},
    date,
    month(date) as month,
    n_days,
    ghi_w_m2,
    {{ kwh_m2("ghi_w_m2") }} as insolation_kwh_m2,
    dhi_w_m2,
    dni_w_m2,
    clear_sky_w_m2,
    toa_w_m2,
    ghi_w_m2 / nullif(toa_w_m2, 0) as clearness,
    midday_w_m2,
    100 * cloud as cloud_pct,
    filled_pct
from {{ ref("int_grid_months") }}
