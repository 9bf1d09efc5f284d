-- One row per sample of each file or grid, in UTC, before overlaps are settled.
{{ config(materialized="replaced_view", access="private") }}
with
    segments as (
        select
            * replace (
                coalesce(from_stamp, '-infinity') as from_stamp,
                coalesce(until_stamp, 'infinity') as until_stamp
            )
        from {{ in_batch(ref("int_segments")) }}
    ),
    samples as (
        select segment_id, stamp, value_w_m2, flag
        from {{ source("raw", "samples") }}
        union all
        select segment_id, stamp, value_w_m2, null
        from {{ in_batch(ref("int_grid_samples")) }}
    )
select
    stream_id,
    segment_id,
    rank,
    has_overlap,
    make_timestamp(epoch_us(stamp) - shift_s * 1000000::bigint) as start_utc,
    value_w_m2 * case
        -- Refraction shows the sun while it is 0.57 degrees below the horizon.
        when is_daylight_mean
        then
            factor
            * {{
                daylight_share(
                    "latitude", "stamp::date + if(resolution = 'month', 14, 0)", -0.57
                )
            }}
        else factor
    end as value_w_m2,
    case
        when flag_scheme is null
        then null
        when flag is null
        then false
        when flag_scheme = 'listed'
        then list_contains(bad_flags, flag)
        else not list_contains(good_flags, flag)
    end as is_flagged
from samples
inner join segments using (segment_id)
where stamp >= from_stamp and stamp < until_stamp
