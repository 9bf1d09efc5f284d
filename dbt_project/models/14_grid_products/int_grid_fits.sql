-- One row per cell of a sub-daily grid that is corrected, with its polynomial.
with
    axes as (
        select *
        from {{ ref("int_grid_axes") }}
        semi join {{ ref("int_default_fits") }} using (product)
        semi join (from {{ ref("int_grid_builds") }} where resolution = 'sample') using (product)
    ),
    cells as (
        select
            product,
            lats.e4 as lat_e4,
            lons.e4 as lon_e4,
            coast_distance_km(lats.e4 / 1e4, lons.e4 / 1e4)
            < {{ setting("validation.coastal_km") }} as is_coastal
        from (from axes where axis = 'lat') as lats
        inner join (from axes where axis = 'lon') as lons using (product)
    )
select product, lat_e4, lon_e4, {{ clear_transmittance(0) }}::double as transmittance, parameters
from cells
inner join {{ ref("int_default_fits") }} using (product, is_coastal)
