with
    grid_images as (
        select
            n_good + n_missing + n_too_high + n_too_low + n_diffuse_above_total + n_pixel_counts
            = n_sunlit as values_are_kept_or_rejected
        from {{ ref("grid_images") }}
    ),
    grid_quality as (
        select
            n_filled_time + n_filled_space + n_filled_low_sun
            <= n_values as fills_are_among_the_values
        from {{ ref("grid_quality") }}
    ),
    grid_hourly as (
        select toa_w_m2 between 0 and 1420 and isfinite(ghi_w_m2) as sun_is_possible
        from {{ ref("grid_hourly") }}
    ),
    grid_by_hour as (
        select hour between 0 and 23 and month between 1 and 12 as is_an_hour_of_a_month
        from {{ ref("grid_by_hour") }}
    ),
    grid_daily as (
        select
            abs(latitude) <= 90 and abs(longitude) <= 180 as is_on_earth,
            {{ is_near("insolation_kwh_m2", "ghi_w_m2 * 24 / 1e3") }} as energy_is_a_days
        from {{ ref("grid_daily") }}
    ),
    whole_months as (
        select
            product,
            latitude,
            longitude,
            date_trunc('month', date)::date as first_day,
            avg(ghi_w_m2) as mean_w_m2
        from {{ ref("grid_daily") }}
        group by all
        having count(ghi_w_m2) = day(last_day(first_day))
    ),
    grid_monthly as (
        select {{ is_near("ghi_w_m2", "mean_w_m2") }} as is_the_mean_of_its_days
        from {{ ref("grid_monthly") }}
        inner join
            (select * rename(first_day as date) from whole_months) using (
                product, latitude, longitude, date
            )
    ),
    grid_differences as (
        select {{ is_ascending(["abs(mbe_w_m2)", "rmse_w_m2"]) }} as errors_are_ordered
        from {{ ref("grid_differences") }}
    )
    {{
        broken_rules(
            [
                "grid_images",
                "grid_quality",
                "grid_hourly",
                "grid_by_hour",
                "grid_daily",
                "grid_monthly",
                "grid_differences",
            ]
        )
    }}
