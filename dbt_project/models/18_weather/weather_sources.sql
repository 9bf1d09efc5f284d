-- One row per hourly GHI series and source of weather that its files for simulators may draw on.
with
    series as (
        select site_id, product, is_airport_model and derivation != 'merged' as is_from_reports
        from {{ ref("int_series") }}
        where variable = 'ghi' and resolution = 'hour' and not is_trial
    ),
    weather as (from {{ ref("int_weather_series") }}),
    neighbours as (
        select
            here.site_id,
            there.site_id as weather_site_id,
            geodesic_km(
                here.latitude, here.longitude, there.latitude, there.longitude
            ) as distance_km,
            there.elevation_m - here.elevation_m as higher_by_m
        from {{ ref("sites") }} as here
        inner join
            (
                from {{ ref("sites") }} semi join (from weather where is_airport) using (site_id)
            ) as there
            on abs(here.latitude - there.latitude) < {{ setting("weather.airport_km") }} / 100
        where here.site_id != there.site_id
    ),
    offers as (
        select
            site_id,
            series.product,
            site_id as weather_site_id,
            weather.product as weather_product,
            0::double as distance_km,
            0::double as higher_by_m,
            n_days,
            -- A derived product, such as nsrdb_corrected, keeps the weather of its source.
            starts_with(series.product || '_', weather.product || '_')
            or (is_airport and is_from_reports) as is_own
        from series
        inner join weather using (site_id)
        -- A typical year's dates may be nominal, so its weather is lent to nothing else.
        where is_own or not is_typical_year
        union all
        select site_id, product, weather_site_id, 'airport', distance_km, higher_by_m, 0, false
        from series
        inner join neighbours using (site_id)
        where
            distance_km <= {{ setting("weather.airport_km") }}
            and coalesce(abs(higher_by_m) <= {{ setting("weather.airport_height_m") }}, true)
    )
select
    site_id,
    product,
    row_number() over (
        partition by site_id, product
        order by
            is_own desc,
            if(is_own, length(weather_product), 0) desc,
            site_id != weather_site_id,
            round(distance_km, 3),
            n_days desc,
            weather_site_id,
            weather_product
    )::integer as rank,
    weather_site_id,
    weather_product,
    distance_km,
    higher_by_m
from offers
order by site_id, product, rank
