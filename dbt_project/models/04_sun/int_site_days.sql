-- One row per site and local day, with 24-hour means of the top of the atmosphere and the clear
-- sky.
{{ partitioned_by(ref("int_site_builds"), reads="days") }}
with
    days as (
        select site_id, site_key, has_hours, {{ each_day("date", "last_day(date)") }} as date
        from {{ ref("int_site_months") }}
    ),
    from_hours as (
        select
            site_key,
            date,
            sum(toa_w_m2) / 24 as toa_w_m2,
            sum(clear_sky_w_m2) / 24 as clear_sky_w_m2,
            sum(sqrt(clear_sky_w_m2)) / 24 as root_clear_sky
        from {{ ref("int_sunlit_hours") }}
        group by all
    ),
    whole_days as (
        select *, {{ utc_time("date::timestamp") }} as start_utc, 86400 as length_s
        from days
        inner join {{ ref("int_sites") }} using (site_id, site_key)
        where not has_hours
    )
select
    site_id,
    date,
    coalesce(toa_w_m2, 0) as toa_w_m2,
    coalesce(clear_sky_w_m2, 0) as clear_sky_w_m2,
    coalesce(root_clear_sky, 0) as root_clear_sky
from days
left join from_hours using (site_key, date)
where has_hours
union all
select
    site_id,
    date,
    toa_w_m2,
    case
        when {{ setting("clear_sky.model") }} = 'ineichen'
        then ineichen_ghi(start_utc, 86400, latitude, longitude, elevation_m)
        else toa_w_m2 * clear_transmittance
    end,
    null
from {{ sun_over("whole_days") }}
