-- One row per cell of a sub-daily grid that is corrected, with its polynomial.
with
    fits
    as materialized {{ default_fits(ref("correction_pools"), ref("published_suny_coefficients")) }},
    axes as (
        from {{ ref("int_grid_axes") }} as axes
        semi join fits on coalesce(axes.product = fits.product, true)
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
select
    cells.product, lat_e4, lon_e4, {{ clear_transmittance(0) }}::double as transmittance, parameters
from cells
inner join
    fits on cells.is_coastal = fits.is_coastal and coalesce(cells.product = fits.product, true)
