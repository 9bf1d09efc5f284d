with
    stations as (from {{ ref("series") }} where kind = 'ground'),
    series as (
        select {{ is_among(ref("sites"), "site_id") }} as has_its_site from {{ ref("series") }}
    ),
    clock_offsets as (
        select
            {{ is_among(ref("series")) }} as has_its_series,
            n_days between 1 and 1 + (to_date - from_date) as days_fit_the_period
        from {{ ref("clock_offsets") }}
    ),
    shading as (
        select
            {{ is_among("stations", "site_id, product") }} as is_of_a_station,
            azimuth_deg between 0 and 360 + 7.5 and elevation_deg > 0 as is_in_the_sky
        from {{ ref("shading") }}
    ),
    unit_suspects as (
        select {{ is_among(ref("series")) }} as has_its_series from {{ ref("unit_suspects") }}
    ),
    sensor_faults as (
        select {{ is_among("stations") }} as is_of_a_station, from_date < to_date as has_a_period
        from {{ ref("sensor_faults") }}
    ),
    faults as (
        select
            {{ is_among(ref("series")) }}
            or {{ is_among(ref("int_weather_series"), "site_id, product") }} as has_its_series,
            from_date <= to_date as has_a_period,
            coalesce(message, '') != '' as says_something
        from {{ ref("faults") }}
    ),
    station_faults as (
        select {{ is_among("stations", "site_id, product") }} as is_of_a_station
        from {{ ref("station_faults") }}
    ),
    -- One NULL among the parts of a sentence makes all of it NULL.
    findings as (
        select
            coalesce(message, '') != '' as says_something,
            site_id is null or {{ is_among(ref("sites"), "site_id") }} as has_its_site
        from {{ ref("findings") }}
    ),
    warnings as (select coalesce(message, '') != '' as says_something from {{ ref("warnings") }})
    {{
        broken_rules(
            [
                "series",
                "clock_offsets",
                "shading",
                "unit_suspects",
                "sensor_faults",
                "faults",
                "station_faults",
                "findings",
                "warnings",
            ]
        )
    }}
