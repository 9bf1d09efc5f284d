-- One row per cell with enough complete years, with the annual totals exceeded with 50, 90 and 99%
-- probability.
with
    months as (
        select product, lat_e4 / 1e4 as latitude, lon_e4 / 1e4 as longitude, date, ghi_w_m2
        from {{ ref("int_grid_months") }}
        where is_monthly or n_days >= {{ days_needed("date") }}
    )
    {{ exceedance_of("months", "product, latitude, longitude") }}
