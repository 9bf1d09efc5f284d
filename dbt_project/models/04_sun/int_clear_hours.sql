-- One row per site and sunlit hour whose clear sky is not the default one.
{{ partitioned_by(ref("int_site_builds")) }}
with
    sun as not materialized(
        from
            {{
                with_sun(
                    clock_hours(ref("int_site_months"), ref("int_sites")),
                    ref("int_sites"),
                    ref("int_ephemeris"),
                )
            }}
        where is_sunlit
    )
select
    site_key,
    start_utc,
    ineichen_ghi(start_utc, 3600, latitude, longitude, elevation_m)::float as own_clear_w_m2
from sun
inner join {{ ref("int_sites") }} using (site_key)
where {{ setting("clear_sky.model") }} = 'ineichen'
union all
select site_key, start_utc, arg_min(value_w_m2, product)::float
from {{ ref("int_samples") }}
inner join {{ ref("int_streams") }} using (stream_id)
semi join sun using (site_key, start_utc)
where
    {{ setting("clear_sky.model") }} = 'source'
    and variable = 'ghi_clear'
    and is_hourly
    and value_w_m2 > 0
group by all
