-- One row per sample, with its stream and its sun. A month takes the sun of its middle day.
{{ config(materialized="replaced_view", access="private") }}
with
    streams as (select *, resolution = 'month' as is_month from {{ in_batch(ref("int_streams")) }}),
    samples as not materialized(
        select
            * exclude (start_utc),
            start_utc as stamp_utc,
            if(is_month, start_utc + interval 14 day, start_utc) as start_utc
        from {{ ref("int_samples") }}
        inner join streams using (stream_id)
    ),
    other_instants as (
        select if(is_month, start_utc + interval 14 day, start_utc) as start_utc, length_s
        from {{ ref("int_samples") }}
        inner join (from streams where not (is_nested and step_s = 3600)) using (stream_id)
    ),
    ephemeris as (
        select *
        from {{ ref("int_ephemeris") }}
        union all
        select *
        from {{ ephemeris_of("other_instants") }}
        anti join {{ ref("int_ephemeris") }} using (start_utc, length_s)
    )
select * exclude (stamp_utc) replace (stamp_utc as start_utc)
from {{ sun_over("samples", "ephemeris") }}
