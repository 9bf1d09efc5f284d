-- One row per site with a ground station or an airport, calendar month and local clock hour, with
-- the sky cover at the nearest airport.
with
    stations as (
        from {{ ref("int_sites") }}
        semi join
            (from {{ ref("int_source_series") }} where kind = 'ground' or is_airport_model) using (
                site_id
            )
    ),
    airports as (
        from {{ ref("int_sites") }} semi join {{ ref("int_airport_cover") }} using (site_id)
    ),
    nearest as (
        select site_id, other_site_id as airport_site_id, distance_km
        from {{ sites_within("stations", "airports", setting("meyers_dale.sky_cover_km")) }}
        qualify
            row_number() over (
                partition by site_id order by site_id != other_site_id, distance_km, other_site_id
            )
            = 1
    )
select nearest.*, month, hour::integer as hour, n, sky_cover
from nearest
inner join {{ ref("int_airport_cover") }} as cover on nearest.airport_site_id = cover.site_id
