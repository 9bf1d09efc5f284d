-- One row per sample, with its stream and its sun. A month takes the sun of its middle day.
{{ config(materialized="replaced_view", access="private") }}
with
    streams as (
        select *, is_nested and step_s = 3600 as is_hourly, {{ length_terms() }}
        from {{ in_batch(ref("int_streams")) }}
    ),
    others as not materialized(
        select
            * exclude (start_utc),
            start_utc as stamp_utc,
            if(resolution = 'month', start_utc + interval 14 day, start_utc) as start_utc
        from {{ ref("int_samples") }}
        inner join (from streams where not is_hourly) using (stream_id)
    ),
    samples as (
        select *
        from {{ ref("int_samples") }}
        inner join (from streams where is_hourly) using (stream_id)
        inner join
            (
                select hour_id, normal_w_m2, sin_dec, cos_dec, sin_greenwich, cos_greenwich
                from {{ ref("int_ephemeris") }}
            )
            on hour_id = {{ hour_id() }}
        union all by name
        select * exclude (stamp_utc) replace (stamp_utc as start_utc)
        from others
        inner join
            (
                select start_utc, length_s, normal_w_m2, {{ ephemeris_terms() }}
                from {{ ephemeris_of("others") }}
            ) using (start_utc, length_s)
    )
select * exclude (hour_id)
from {{ sun_angles("samples") }}
