-- One row per site and local day, with 24-hour means of the top of the atmosphere and the clear
-- sky.
{{ partitioned_by("int_site_builds") }}
with
    days as (
        select *, {{ utc_time("date::timestamp") }} as start_utc, 86400 as length_s
        from
            (
                select
                    site_id,
                    unnest(range(date, date + interval 1 month, interval 1 day))::date as date
                from {{ ref("int_site_months") }}
                where not has_hours
            )
        inner join {{ ref("int_sites") }} using (site_id)
    )
select
    site_id,
    date,
    avg(toa_w_m2) as toa_w_m2,
    avg(clear_sky_w_m2) as clear_sky_w_m2,
    avg(sqrt(clear_sky_w_m2)) as root_clear_sky
from {{ in_batch("int_site_hours") }}
group by all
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
from {{ sun_over("days") }}
