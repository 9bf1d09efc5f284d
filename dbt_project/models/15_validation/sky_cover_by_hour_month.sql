-- One row per site with a ground station or an airport, calendar month and local clock hour, with
-- the sky cover at the nearest airport.
with
    nearest as (
        select
            own.site_id,
            airport.site_id as airport_site_id,
            geodesic_km(
                own.latitude, own.longitude, airport.latitude, airport.longitude
            ) as distance_km
        from
            (
                from {{ ref("int_sites") }}
                semi join
                    (
                        from {{ ref("int_source_series") }}
                        where kind = 'ground' or is_airport_model
                    ) using (site_id)
            ) as own
        cross join
            (
                from {{ ref("int_sites") }} semi join {{ ref("int_airport_cover") }} using (site_id)
            ) as airport
        where distance_km <= {{ setting("meyers_dale.sky_cover_km") }}
        qualify
            row_number() over (
                partition by own.site_id
                order by own.site_id != airport.site_id, distance_km, airport.site_id
            )
            = 1
    )
select nearest.*, month, hour::integer as hour, n, sky_cover
from nearest
inner join {{ ref("int_airport_cover") }} as cover on nearest.airport_site_id = cover.site_id
