-- One row per airport, calendar month and local clock hour, with the mean sky cover.
{{ partitioned_by(ref("int_site_builds")) }}
with
    hours as (
        select
            site_key,
            month(start_local) as month,
            hour(start_local)::tinyint as hour,
            count(*) as n,
            avg(sky_cover) as sky_cover
        from {{ ref("int_report_hours") }}
        where sky_cover is not null
        group by all
    )
select site_id, hours.* exclude (site_key)
from hours
inner join {{ ref("int_sites") }} using (site_key)
