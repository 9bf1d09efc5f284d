-- One row per record and calendar month, with its trend, or the reason why it has none.
{{ partitioned_by(ref("int_derived_builds"), reads="days") }}
with
    points as materialized(
        select site_id, series_id, month, year, value
        from {{ in_batch(trend_points(ref("monthly"), ref("yearly"))) }}
        inner join {{ ref("int_series") }} using (site_id, product, variable)
        where not is_typical_year and not is_trial
    )
select *
from {{ trends_of("points", "site_id, series_id") }}
