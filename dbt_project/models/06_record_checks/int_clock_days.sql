-- One row per sub-daily GHI stream and day, with how far the middle of its daylight lies from
-- solar noon.
{{ partitioned_by(ref("int_site_builds"), reads="days") }}
with
    days as (
        select *
        from {{ ref("int_day_sums") }}
        inner join {{ ref("int_streams") }} using (site_id, stream_id)
        where {{ is_in_batch() }} and n_lit > 0 and step_s <= 3600 and not is_typical_year
    ),
    suns as (
        select date, solar_ephemeris(date + interval 12 hour) as sun
        from (select distinct date from days)
    ),
    judged as (
        select
            *,
            n_lit * step_s / 3600 as lit_h,
            24
            / pi()
            * acos(
                least(greatest(- sin_lat / cos_lat * tan(radians(sun.declination_deg)), -1), 1)
            ) as day_h,
            720
            + utc_offset_s / 60
            - 4 * (sun.hour_angle_deg + degrees(atan2(sin_lon, cos_lon))) as noon_min
        from days
        inner join suns using (date)
    )
select
    site_id,
    series_id,
    stream_id,
    date,
    -- Snapshots place sunrise only to within half their step.
    if(is_snapshot, step_s / 120, 0) as blur_min,
    step_s / 120 as half_step_min,
    {{ within_half_a_day("middle_min - noon_min") }}::float as offset_min,
    -- The intervals of sunrise and sunset are only partly lit.
    lit_h - if(is_snapshot, 0, 0.75 * step_s / 3600) as light_h,
    -- A day with a gap, or with hardly any night or daylight, has no middle to speak of.
    day_h between 5 and 21 and lit_h between day_h - 1.5 and day_h + 2.5 as has_middle
from judged
