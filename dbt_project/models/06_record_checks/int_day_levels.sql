-- One row per short-wave series and day (or month, if it has no days), before QC. A day with gaps
-- is scaled up by the sun that it missed.
{{ partitioned_by(ref("int_site_builds"), reads="days") }}
with
    streams as (
        select *, count(*) over (partition by series_id) = 1 as is_alone
        from {{ in_batch(ref("int_streams")) }}
    ),
    days as (
        select
            sums.*,
            product,
            variable,
            is_ground,
            is_alone,
            resolution,
            step_s,
            is_snapshot,
            date + {{ days_to_middle() }} as middle_date,
            {{ daylight_share("degrees(asin(sin_lat))", "middle_date") }} as daylight_share
        from {{ in_batch(ref("int_day_sums")) }} as sums
        inner join streams using (site_id, series_id, stream_id)
        where total is not null
        qualify
            resolution != 'month' or bool_and(resolution = 'month') over (partition by series_id)
    ),
    offered as (
        select
            days.site_id,
            series_id,
            product,
            variable,
            is_ground,
            resolution,
            step_s,
            days.date,
            resolution != 'sample'
            or (n_sunlit + is_snapshot::integer) * step_s
            >= {{ threshold("day.least_cover") }} * 86400 * daylight_share as is_complete,
            total
            * coalesce(step_s / 86400, 1)
            / if(is_complete, 1, least(seen_share, 1)) as value_w_m2,
            if(
                clear_sky_w_m2 > {{ threshold("day.least_clear_w_m2") }},
                value_w_m2 / clear_sky_w_m2,
                null
            ) as k,
            k / if(resolution = 'month', {{ threshold("day.month_to_peak") }}, 1) as level,
            clear_sky_w_m2::float as clear_sky_w_m2,
            toa_w_m2::float as toa_w_m2,
            daylight_share::float as daylight_share,
            if(resolution = 'sample', night_w_m2, null) as night_w_m2,
            fingerprint,
            is_alone,
            stream_id
        from days
        inner join
            {{ in_batch(ref("int_site_days")) }} as sun
            on days.site_id = sun.site_id
            and middle_date = sun.date
        where
            resolution != 'sample'
            or (
                step_s <= {{ threshold("day.longest_step_s") }}
                and (is_complete or seen_share >= {{ threshold("day.least_seen") }})
            )
    )
select * exclude (is_alone, stream_id)
from offered
where is_alone
union all
select * exclude (is_alone, stream_id)
from offered
where not is_alone
qualify row_number() over (partition by series_id, date order by step_s nulls last, stream_id) = 1
