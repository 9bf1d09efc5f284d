-- One row per local clock hour of any site, with the sun's place at its middle.
with
    months as (
        select distinct date, utc_offset_s
        from {{ ref("int_site_months") }}
        inner join {{ ref("int_sites") }} using (site_id)
        where has_hours
    ),
    hours as (
        select
            unnest(range(date, date + interval 1 month, interval 1 hour))
            - to_seconds(utc_offset_s) as start_utc,
            3600 as length_s
        from months
    )
select *
from {{ ephemeris_of("hours") }}
order by start_utc
