-- One row per source series and hour, or day or month, that rests on a grid's filled cells. No fit
-- learns from it and no score counts it; nor its day, if that is incomplete without it.
{{ partitioned_by(ref("int_site_builds"), reads="days") }}
with
    samples as (
        select
            samples.site_id,
            series_id,
            resolution,
            step_s,
            utc_offset_s,
            stamp::date as date,
            epoch(stamp) + utc_offset_s - shift_s - if(is_snapshot, step_s / 2, 0) as from_s
        from (from {{ in_batch(ref("int_grid_samples")) }} where is_filled) as samples
        inner join {{ ref("int_segments") }} using (site_id, segment_id)
        inner join (select site_id, utc_offset_s from {{ ref("int_sites") }}) using (site_id)
        where coalesce(stamp >= from_stamp, true) and coalesce(stamp < until_stamp, true)
    ),
    hours as (
        select distinct
            site_id,
            hash(site_id) as site_key,
            series_id,
            make_timestamp((hour_s - utc_offset_s) * 1000000) as start_utc,
            make_timestamp(hour_s * 1000000)::date as date
        from
            (
                select *, {{ hours_touched("from_s", "from_s + step_s") }} as hour_s
                from samples
                where resolution = 'sample'
            )
    ),
    weighed as (
        select
            hours.*,
            sum(clear_sky_w_m2) over (partition by series_id, hours.date) / 24 as filled_w_m2
        from {{ ref("int_sunlit_hours") }}
        inner join hours using (site_key, start_utc)
    )
select
    site_id,
    series_id,
    start_utc,
    date,
    filled_w_m2 > (1 - {{ setting("alignment.day_coverage") }}) * clear_sky_w_m2 as fills_day
from {{ in_batch(ref("int_site_days")) }}
inner join weighed using (site_id, date)
union all
select distinct site_id, series_id, null, date, true
from samples
where resolution != 'sample'
