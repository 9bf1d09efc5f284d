-- One row per sample of each file or grid, in UTC, before overlaps are settled.
{{ config(materialized="replaced_view", access="private") }}
with
    segments as (
        select
            * replace (
                coalesce(from_stamp, '-infinity') as from_stamp,
                coalesce(until_stamp, 'infinity') as until_stamp
            ),
            if(resolution = 'month', 14, 0) as to_middle,
            if(flag_scheme is null, null, false) as if_unflagged,
            flag_scheme = 'listed' as if_listed,
            if(if_listed, bad_flags, good_flags) as listed_flags,
            if(listed_flags is null, null, not if_listed) as if_unlisted
        from {{ in_batch(ref("int_segments")) }}
    ),
    listed as (select distinct segment_id, unnest(listed_flags) as flag, if_listed from segments),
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
        then factor * {{ daylight_share("latitude", "stamp::date + to_middle", -0.57) }}
        else factor
    end as value_w_m2,
    if(flag is null, if_unflagged, coalesce(listed.if_listed, if_unlisted)) as is_flagged
from samples
inner join segments using (segment_id)
left join listed using (segment_id, flag)
where stamp >= from_stamp and stamp < until_stamp
