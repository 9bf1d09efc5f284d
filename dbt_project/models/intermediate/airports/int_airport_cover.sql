-- One row per airport, calendar month and local clock hour, with the mean sky cover.
{{ partitioned_by(ref("int_site_builds")) }}
select
    site_id,
    month(start_local) as month,
    hour(start_local)::tinyint as hour,
    count(*) as n,
    avg(sky_cover) as sky_cover
from
    (
        select *, {{ local_time("start_utc") }} as start_local
        from {{ in_batch(ref("int_airport_skies"), "site_key") }}
        inner join {{ ref("int_sites") }} using (site_key)
    )
group by all
