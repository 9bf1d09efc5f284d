-- One row per cell and local day of each grid.
{{ config(materialized="replaced_view") }}
select
    product,
    {{ cell_place() }},
    date,
    ghi_w_m2,
    {{ kwh_m2("ghi_w_m2") }} as insolation_kwh_m2,
    dhi_w_m2::double as dhi_w_m2,
    dni_w_m2::double as dni_w_m2,
    clear_sky_w_m2::double as clear_sky_w_m2,
    toa_w_m2::double as toa_w_m2,
    ghi_w_m2 / nullif(toa_w_m2, 0) as clearness,
    midday_w_m2::double as midday_w_m2,
    (100 * cloud)::double as cloud_pct,
    filled_pct::double as filled_pct,
    has_low_sun,
    origin
from {{ ref("int_grid_products") }}
where not is_monthly
