-- One row per GHI series with enough complete years, with the annual totals exceeded with 50, 90
-- and 99% probability.
with
    months as (
        select site_id, product, date, value_w_m2 as ghi_w_m2
        from {{ ref("monthly") }}
        semi join
            (from {{ ref("int_series") }} where variable = 'ghi' and not is_trial) using (
                site_id, product, variable
            )
    ),
    totals as ({{ exceedance_of("months", "site_id, product") }})
select
    totals.*,
    exists (
        from {{ ref("int_series_breaks") }} as breaks
        where
            breaks.site_id = totals.site_id
            and breaks.product = totals.product
            and breaks.variable = 'ghi'
            and breaks.date > make_date(first_year, 1, 1)
            and year(breaks.date) <= last_year
    ) as has_break
from totals
