-- One row per cell with enough complete years, with the annual totals exceeded with 50, 90 and 99%
-- probability.
with
    months as materialized(
        select product, {{ cell_place() }}, date, ghi_w_m2
        from {{ ref("int_grid_months") }}
        where is_monthly or n_days >= {{ days_needed("date") }}
    ),
    totals as materialized({{ exceedance_of("months", "product, latitude, longitude") }}),
    -- Each cell is tested for a step as a lone site is.
    cells as (
        select
            *,
            hash(product, latitude, longitude) as series_id,
            series_id as site_id,
            'ghi' as variable,
            'satellite' as kind,
            false as is_typical_year,
            false as is_trial
        from totals
    ),
    cell_months as (
        select
            hash(product, latitude, longitude) as series_id,
            series_id as site_id,
            date,
            ghi_w_m2 as value_w_m2
        from months
    ),
    anomalies as ({{ anomalies_of("cell_months", "cells") }}),
    steps as ({{ level_breaks("anomalies") }})
select
    totals.*,
    (steps.date > make_date(first_year, 1, 1) and year(steps.date) <= last_year)
    is true as has_break
from totals
left join steps on hash(totals.product, latitude, longitude) = steps.site_id
