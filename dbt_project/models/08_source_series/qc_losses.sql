-- One row per ground series and first reason for which QC removed daylight hours.
{{ partitioned_by(ref("int_site_builds"), reads="sums") }}
with
    hours as not materialized(from {{ sampled_hours(ref("int_source_hours")) }}),
    stations as (
        from {{ in_batch(ref("int_sampled_series")) }}
        semi join (from hours where not is_usable) using (series_id)
        where kind = 'ground'
    ),
    measured as (from hours semi join stations using (series_id) where not is_night),
    counts as (
        select series_id, unusable_reason as reason, count(*) as n_hours
        from {{ with_sun("measured", ref("int_sites"), ref("int_ephemeris")) }}
        where is_sunlit and is_daylight
        group by all
    )
select
    site_id,
    product,
    variable,
    reason,
    n_hours,
    100 * n_hours / sum(n_hours) over (partition by series_id) as daylight_hours_pct
from counts
inner join stations using (series_id)
qualify reason is not null
