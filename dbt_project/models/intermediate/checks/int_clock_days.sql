-- One row per sub-daily GHI stream and day, with how far the middle of its daylight lies from
-- solar noon.
{{ config(materialized="view") }}
with
    streams as (
        select *
        from {{ in_batch("int_streams") }}
        where variable = 'ghi' and not is_period and step_s <= 3600 and not is_typical_year
    ),
    lit as (
        select
            stream_id,
            divide(epoch_us(start_utc), 1000000) + divide(length_s, 2) + utc_offset_s as local_s,
            least(value_w_m2, 30) as light
        from
            (
                select * exclude (site_id)
                from {{ in_batch("int_samples_tested") }}
                where value_w_m2 > 3
            )
        inner join streams using (stream_id)
    ),
    days as (
        select
            stream_id,
            date '1970-01-01' + floor(local_s / 86400)::integer as date,
            count(*) as n_lit,
            atan2(
                sum(light * sin(local_s * (2 * pi() / 86400))),
                sum(light * cos(local_s * (2 * pi() / 86400)))
            )
            * (720 / pi()) as middle_min
        from lit
        group by all
    ),
    suns as (
        select date, solar_ephemeris(date + interval 12 hour) as sun
        from (select distinct date from days)
    ),
    judged as (
        select
            site_id,
            series_id,
            stream_id,
            date,
            n_lit * step_s / 3600 as lit_h,
            -- Snapshots place sunrise only to within half their step.
            if(is_snapshot, step_s / 120, 0) as blur_min,
            24
            / pi()
            * acos(
                least(greatest(- sin_lat / cos_lat * tan(radians(sun.declination_deg)), -1), 1)
            ) as day_h,
            720
            + utc_offset_s / 60
            - 4 * (sun.hour_angle_deg + degrees(atan2(sin_lon, cos_lon))) as noon_min,
            middle_min
        from days
        inner join streams using (stream_id)
        inner join suns using (date)
    )
select
    site_id,
    series_id,
    stream_id,
    date,
    blur_min,
    (middle_min - noon_min + 720 + 4320) % 1440 - 720 as offset_min
from judged
-- A day with a gap, or with hardly any night or daylight, has no middle to speak of.
where day_h between 5 and 21 and lit_h between day_h - 1.5 and day_h + 2.5
