-- One row per site and other site whose data it uses, itself included.
with
    sites as (select site_id, latitude, longitude, is_airport from {{ ref("int_sites") }}),
    offers as (
        select
            site_id,
            'pyranometer' as purpose,
            {{ setting("validation.neighbour_km") }} as reach_km,
            1 as n_wanted
        from {{ ref("int_segments") }}
        where kind = 'ground' and variable = 'ghi' and not is_typical_year
        union
        select site_id, 'snow', {{ setting("meyers_dale.snow_km") }}, 4
        from {{ source("raw", "weather") }}
        where variable = 'snow_depth'
        union
        select site_id, 'snow', {{ setting("meyers_dale.snow_km") }}, 4
        from {{ source("raw", "report_snow") }}
        semi join (from {{ ref("int_sites") }} where not has_typical_reports) using (site_id)
    ),
    distances as (
        select
            airport.site_id,
            offers.purpose,
            offers.site_id as linked_site_id,
            reach_km,
            n_wanted,
            geodesic_km(
                airport.latitude, airport.longitude, other.latitude, other.longitude
            ) as distance_km
        from offers
        inner join sites as other using (site_id)
        inner join
            (from sites where is_airport) as airport
            on abs(airport.latitude - other.latitude) < reach_km / 100
    ),
    nearest as (
        from distances
        where distance_km <= reach_km
        qualify
            row_number() over (
                partition by site_id, purpose
                order by site_id != linked_site_id, distance_km, linked_site_id
            )
            <= n_wanted
    )
select site_id, 'self' as purpose, site_id as linked_site_id, 0::double as distance_km
from sites
union all
select site_id, purpose, linked_site_id, distance_km
from nearest
where site_id != linked_site_id
