-- One row per series and year with daily values, with the share of its days that are complete and,
-- for an airport, of its hours whose cloud heights were estimated.
{{ partitioned_by(ref("int_derived_builds"), reads="days") }}
with
    years as (
        select site_id, series_id, year(date) as year, count(value_w_m2) as n_days
        from {{ in_batch(ref("int_days")) }}
        group by all
    ),
    heights as (
        select
            site_id,
            year(date) as year,
            100 * sum(n_hours_estimated_heights) / sum(n_hours) as share
        from {{ in_batch(ref("meyers_dale_days")) }}
        group by all
    )
select
    site_id,
    product,
    variable,
    year,
    n_days,
    100 * n_days / dayofyear(make_date(year, 12, 31)) as coverage_pct,
    if(is_airport_model, share, null) as estimated_heights_pct
from years
inner join
    (from {{ in_batch(ref("int_series")) }} where not is_typical_year and not is_trial) using (
        site_id, series_id
    )
left join heights using (site_id, year)
