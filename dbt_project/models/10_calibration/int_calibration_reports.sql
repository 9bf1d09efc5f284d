-- One row per airport and clock hour with cloud reports: their means by time, and how often the sky
-- and the temperature change where reports come every few minutes. `cover` is of low cloud alone.
{{ config(materialized="replaced_view", access="private") }}
{% set counted = layer_terms("low") | list + layer_terms("high") | list %}
with
    states as materialized(from {{ ref("int_calibration_states") }}),
    reports as (
        select
            site_key,
            at_s,
            place_s,
            rank,
            rule,
            state_id,
            cover as sky_cover,
            weather,
            temperature_c,
            -- Whole degrees, since a station may begin to report tenths.
            floor(temperature_c + 0.5)::smallint as degrees,
            temperature_c - dew_point_c as spread_c,
            ln(least(greatest(coalesce(visibility_km, 16), 0.5), 16) / 16)::float as murk,
            coalesce(altimeter_hpa, sea_level_hpa, pressure_hpa * reduction) as sea_hpa
        from {{ ref("int_reports") }}
        inner join states using (site_key, state_id)
        inner join
            (
                select site_key, exp(elevation_m / 8400)::float as reduction
                from {{ ref("int_sites") }}
            ) using (site_key)
    ),
    spans as materialized({{ report_spans("reports", ["sky_cover", "state_id", "degrees"]) }}),
    -- Most reports repeat the last one's sky and weather, which need be looked up only once.
    runs as (
        select
            site_key,
            hour_s,
            state_id,
            weather,
            sum(seconds) as weight,
            {% for name in ["murk", "temperature_c", "spread_c", "sea_hpa"] %}
                avg({{ name }}) as {{ name }},
            {% endfor %}
            sum(is_soon) as n_soon,
            sum(is_soon * (sky_cover != previous_sky_cover)::integer) as n_cover_changes,
            sum(is_soon * (state_id != previous_state_id)::integer) as n_sky_changes,
            sum(is_soon * if(step > 2, 2, step)) as n_degrees,
            sum(is_soon * (step is not null)::integer) as n_felt
        from
            (
                select
                    *,
                    (from_s = at_s and since_s <= 600 is true)::integer as is_soon,
                    abs(degrees - previous_degrees) as step
                from {{ report_pieces("spans") }}
                where seconds > 0
            )
        group by all
    ),
    words as (
        select
            weather,
            {% for name, pattern in weather_terms().items() %}
                regexp_matches(weather, '{{ pattern }}')::integer as {{ name }},
            {% endfor %}
        from (select distinct weather from runs)
    )
select
    site_key,
    divide(hour_s, 3600) as hour_number,
    {% for name in counted + [
        "cover",
        "high_cover",
        "murk",
        "temperature_c",
        "spread_c",
        "sea_hpa",
    ] %}
        weighted_avg(stated.{{ name }}, weight)::float as {{ name }},
    {% endfor %}
    {% for name in weather_terms() %}
        weighted_avg(coalesce({{ name }}, 0), weight)::float as {{ name }},
    {% endfor %}
    weighted_avg((stated.cover = 1)::integer, weight) as overcast,
    weighted_avg((stated.cover = 0)::integer, weight) as clear,
    if(sum(n_soon) >= 5, 4 * sum(n_cover_changes) / sum(n_soon), null) as cover_changes,
    if(sum(n_soon) >= 5, sum(n_sky_changes) / sum(n_soon), null) as sky_changes,
    if(
        sum(n_soon) >= 5,
        4 * sqrt(
            greatest(
                weighted_avg(stated.cover::double ^ 2, weight)
                - weighted_avg(stated.cover, weight) ^ 2,
                0
            )
        ),
        null
    ) as cover_spread,
    if(sum(n_felt) >= 5, 4 * sum(n_degrees) / sum(n_felt), null) as jitter
from (from runs inner join states using (site_key, state_id)) as stated
left join words using (weather)
group by site_key, hour_s
