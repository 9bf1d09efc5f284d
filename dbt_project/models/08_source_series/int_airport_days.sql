-- One row per airport series and day that it can model, with the day's sunlit hours as bits.
{{ partitioned_by(ref("int_site_builds")) }}
with
    series as (
        select site_id, site_key, series_id, derivation
        from {{ in_batch(ref("int_source_series")) }}
        where is_airport_model
    ),
    hours as (
        select *, {{ own_transmittance() }} is not null as has_sky
        from {{ in_batch(ref("int_airport_skies"), "site_key") }}
        inner join series using (site_key)
    )
select
    site_key,
    series_id,
    date,
    bit_or(1 << hour::integer) as sunlit_hours,
    not bool_and(has_sky and has_heights) as has_gaps
from hours
group by all
having bool_or(has_sky)
union all
-- Polar night.
select site_key, series_id, date, 0, false
from {{ in_batch(ref("int_site_days")) }}
inner join series using (site_id)
where toa_w_m2 = 0
