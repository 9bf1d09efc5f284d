-- One row per airport and day with reports, with its daylight cloud and the fallbacks that the
-- model used.
{{ partitioned_by(ref("int_site_builds")) }}
{% set classes = setting("resource.cloud_classes") %}
with
    days as (
        select
            site_id,
            date,
            count(*) as n_hours,
            avg(hours.sky_cover) as sky_cover,
            avg((hours.sky_cover < {{ classes }} [1])::integer) as clear_share,
            avg((hours.sky_cover > {{ classes }} [2])::integer) as overcast_share,
            coalesce(bool_and(skies.is_cloudless), false)
            and bool_and(value_w_m2 is not null) as is_cloudless,
            any_value(has_snow) as has_snow,
            count(*) filter (cloud_fallback in {{ sky_rules() }}) as n_hours_estimated_heights,
            count(*) filter (cloud_fallback = 'cloud_interpolated') as n_hours_interpolated
        from {{ in_batch(ref("meyers_dale_hours")) }} as hours
        left join
            (
                select site_id, start_utc, is_cloudless
                from {{ in_batch(ref("int_airport_skies"), "site_key") }}
                inner join {{ ref("int_sites") }} using (site_key)
            ) as skies using (site_id, start_utc)
        group by all
    ),
    used as (
        select site_id, date, string_agg(fallback, ', ' order by fallback) as fallbacks
        from
            (
                select distinct
                    site_id,
                    date,
                    unnest(
                        [cloud_fallback, dew_point_fallback, pressure_fallback, snow_fallback]
                    ) as fallback
                from
                    (
                        select distinct site_id, date, columns('_fallback$')
                        from {{ in_batch(ref("meyers_dale_hours")) }}
                    )
            )
        group by all
    )
select *
from days
inner join used using (site_id, date)
