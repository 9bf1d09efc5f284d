-- One row per site and local clock hour in which the sun is up at all, with the sun and the clear
-- sky.
{{ partitioned_by(ref("int_site_builds")) }}
{% set limit = setting("validation.max_zenith_deg") %}
with
    clock as (
        select
            site_key, unnest(range(date, date + interval 1 month, interval 1 hour)) as start_local
        from {{ ref("int_site_months") }}
        where has_hours
    ),
    hours as (
        select *, {{ utc_time("start_local") }} as start_utc, 3600 as length_s
        from clock
        inner join {{ ref("int_sites") }} using (site_key)
    ),
    own_clear_skies as (
        select site_key, start_utc, arg_min(value_w_m2, product) as own_w_m2
        from {{ ref("int_samples") }}
        inner join {{ ref("int_streams") }} using (stream_id)
        where
            {{ setting("clear_sky.model") }} = 'source'
            and variable = 'ghi_clear'
            and is_nested
            and step_s = 3600
            and value_w_m2 > 0
        group by all
    )
select
    site_key,
    start_utc,
    start_local::date as date,
    hour(start_local)::tinyint as hour,
    cos_zenith::float as cos_zenith,
    sin_hour_angle < 0 as is_morning,
    sun.cos_zenith > {{ cos_of(setting("alignment.daylight_zenith_deg")) }} as is_daylight,
    case
        -- The declination moves a little within the hour, which matters only at the limit itself.
        when abs(edge_cos_zenith - {{ cos_of(limit) }}) > 2e-4
        then edge_cos_zenith > {{ cos_of(limit) }}
        else
            greatest(
                solar_zenith(start_utc, latitude, longitude),
                solar_zenith(start_utc + interval 1 hour, latitude, longitude)
            )
            <= {{ limit }}
    end as is_pairable,
    sunlit_share::float as sunlit_share,
    toa_w_m2::float as toa_w_m2,
    case
        when {{ setting("clear_sky.model") }} = 'ineichen'
        then ineichen_ghi(start_utc, 3600, latitude, longitude, elevation_m)
        else coalesce(own_w_m2, sun.toa_w_m2 * clear_transmittance)
    end::float as clear_sky_w_m2
from (from {{ sun_over("hours", ref("int_ephemeris"), "sunlit") }} where toa_w_m2 > 0) as sun
left join own_clear_skies using (site_key, start_utc)
