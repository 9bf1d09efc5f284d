-- One row per airport, calendar month and local clock hour, with the mean sky cover.
{{ partitioned_by("int_site_builds") }}
select site_id, month(date) as month, hour, count(*) as n, avg(sky_cover) as sky_cover
from {{ in_batch("int_airport_skies") }}
inner join {{ in_batch("int_site_hours") }} using (site_id, start_utc)
group by all
