-- One row per hour of each series whose samples are not simply its hours. Of several streams, the
-- one that passes QC wins, then one that needs no interpolation, then the finest.
{{ partitioned_by(ref("int_site_builds"), only_at=ref("int_realigned_streams")) }}
with
    streams as (select * from {{ in_batch(ref("int_streams")) }}),
    hourly as (
        select stream_id, start_utc, value_w_m2, value_w_m2 as unscreened_w_m2, failed
        from {{ in_batch(ref("int_samples_tested"), "site_key") }}
        semi join (from streams where is_nested and step_s = 3600 and has_rivals) using (stream_id)
    ),
    offered as (
        select
            site_key,
            series_id,
            start_utc,
            {{ local_time("start_utc") }}::date as date,
            value_w_m2,
            nullif(unscreened_w_m2, value_w_m2) as unscreened_w_m2,
            failed::smallint as failed,
            not is_nested as is_interpolated,
            has_rivals,
            step_s,
            stream_id
        from
            (
                from {{ ref("int_hours_averaged") }}
                union all
                from {{ ref("int_hours_moved") }}
                union all
                from hourly
            )
        inner join streams using (stream_id)
    )
select * exclude (has_rivals, step_s, stream_id)
from offered
where not has_rivals
union all
select * exclude (has_rivals, step_s, stream_id)
from offered
where has_rivals
qualify
    row_number() over (
        partition by series_id, start_utc order by failed != 0, is_interpolated, step_s, stream_id
    )
    = 1
