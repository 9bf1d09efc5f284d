-- One row per site, run of images and one of the four cells nearest the site, for sites inside the
-- grid.
with
    axes as (from {{ ref("int_grid_axes") }}),
    near as (
        select
            site_id,
            product,
            latitude,
            longitude,
            axis,
            e4,
            spacing_e4,
            abs((e4 - if(axis = 'lat', latitude, longitude) * 1e4 + 5400000) % 3600000 - 1800000)
            / spacing_e4 as cells_away
        from {{ ref("int_sites") }}
        cross join axes
        where cells_away <= 2
    ),
    cells as (
        select
            site_id,
            product,
            lats.e4 as lat_e4,
            lons.e4 as lon_e4,
            greatest(lats.cells_away, lons.cells_away) <= 0.5001 as holds_site,
            geodesic_km(lats.latitude, lats.longitude, lats.e4 / 1e4, lons.e4 / 1e4) as distance_km
        from (from near where axis = 'lat') as lats
        inner join (from near where axis = 'lon') as lons using (site_id, product)
    ),
    covered as (
        select cells.*, segment_id, layer_id
        from cells
        inner join {{ ref("stg_grid_segments") }} using (product)
        where list_contains(lats_e4, lat_e4) and list_contains(lons_e4, lon_e4)
    )
select site_id, segment_id, layer_id, lat_e4, lon_e4, 1 / greatest(distance_km, 1e-9) as weight
from covered
qualify
    bool_or(holds_site) over (partition by site_id, layer_id)
    and dense_rank() over (
        partition by site_id, layer_id order by round(distance_km, 9), lat_e4, lon_e4
    )
    <= 4
