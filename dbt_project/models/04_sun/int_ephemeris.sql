-- One row per local clock hour of any site, with the sun's place at its middle, and its
-- direction at each end in axes that turn with the Earth.
with
    months as (
        select distinct date, utc_offset_s
        from {{ ref("int_site_months") }}
        inner join {{ ref("int_sites") }} using (site_id)
        where has_hours
    ),
    hours as (
        select
            unnest(range(date, date + interval 1 month, interval 1 hour))
            - to_seconds(utc_offset_s) as start_utc,
            3600 as length_s
        from months
    ),
    ends as materialized(
        select
            *,
            solar_ephemeris(start_utc) as first_sun,
            solar_ephemeris(start_utc + interval 1 hour) as last_sun
        from {{ ephemeris_of("hours") }}
    )
select
    {{ hour_id() }} as hour_id,
    * exclude (length_s, first_sun, last_sun),
    {{ ephemeris_terms() }},
    {% for end in ["first", "last"] %}
        cos(radians({{ end }}_sun.declination_deg))
        * cos(radians({{ end }}_sun.hour_angle_deg)) as {{ end }}_x,
        - cos(radians({{ end }}_sun.declination_deg))
        * sin(radians({{ end }}_sun.hour_angle_deg)) as {{ end }}_y,
        sin(radians({{ end }}_sun.declination_deg)) as {{ end }}_z,
    {% endfor %}
from ends
order by start_utc
