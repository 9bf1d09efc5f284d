-- One row per site and local clock hour in which the sun is up at all, with the sun and the clear
-- sky.
{{ partitioned_by(ref("int_site_builds")) }}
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
    -- The sun's direction at each end of the hour, in axes that turn with the Earth.
    ends as materialized(
        select
            *,
            solar_ephemeris(start_utc) as first_sun,
            solar_ephemeris(start_utc + interval 1 hour) as last_sun
        from {{ ref("int_ephemeris") }}
    ),
    ephemeris as (
        select
            * exclude (first_sun, last_sun),
            {% for end in ["first", "last"] %}
                cos(radians({{ end }}_sun.declination_deg))
                * cos(radians({{ end }}_sun.hour_angle_deg)) as {{ end }}_x,
                - cos(radians({{ end }}_sun.declination_deg))
                * sin(radians({{ end }}_sun.hour_angle_deg)) as {{ end }}_y,
                sin(radians({{ end }}_sun.declination_deg)) as {{ end }}_z,
            {% endfor %}
        from ends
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
    least(
        cos_lat * (cos_lon * first_x + sin_lon * first_y) + sin_lat * first_z,
        cos_lat * (cos_lon * last_x + sin_lon * last_y) + sin_lat * last_z
    )
    >= {{ cos_of(setting("validation.max_zenith_deg")) }} as is_pairable,
    floor(
        180 + degrees(
            atan2(cos_dec * sin_hour_angle, sin_lat * cos_dec * cos_hour_angle - cos_lat * sin_dec)
        )
    )::smallint
    % 360 as azimuth_deg,
    sunlit_share::float as sunlit_share,
    toa_w_m2::float as toa_w_m2,
    case
        when {{ setting("clear_sky.model") }} = 'ineichen'
        then ineichen_ghi(start_utc, 3600, latitude, longitude, elevation_m)
        else coalesce(own_w_m2, sun.toa_w_m2 * clear_transmittance)
    end::float as clear_sky_w_m2
from {{ sun_over("hours", "ephemeris", "sunlit") }} as sun
left join own_clear_skies using (site_key, start_utc)
