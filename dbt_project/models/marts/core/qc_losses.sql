-- One row per ground series and first reason for which QC removed daylight hours.
{{ partitioned_by("int_site_builds") }}
with
    counts as (
        select site_id, product, variable, unusable_reason as reason, count(*) as n_hours
        from {{ in_batch("int_hours_screened") }}
        inner join
            (from {{ ref("int_sampled_series") }} where kind = 'ground') using (site_id, series_id)
        semi join
            (from {{ in_batch("int_site_hours") }} where is_daylight) using (site_id, start_utc)
        group by all
    )
select
    *,
    100
    * n_hours
    / sum(n_hours) over (partition by site_id, product, variable) as daylight_hours_pct
from counts
qualify reason is not null
