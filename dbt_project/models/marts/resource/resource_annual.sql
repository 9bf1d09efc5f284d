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
    )
    {{ exceedance_of("months", "site_id, product") }}
