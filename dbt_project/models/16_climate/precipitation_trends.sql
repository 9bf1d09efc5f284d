-- One row per GHI trend at a site that has precipitation, with the trend of precipitation over the
-- same years and the correlation of the two.
with
    months as (
        select
            site_id,
            year(date) as year,
            month(date) as month,
            avg(value_mm) * {{ days_in_month("min(date)") }} as total_mm
        from {{ ref("daily_weather") }}
        where variable = 'precipitation'
        group by site_id, year, month
        having
            count(*) >= {{ setting("alignment.month_coverage") }} * {{ days_in_month("min(date)") }}
    ),
    totals as (
        from months
        union all
        select site_id, year, 0, sum(total_mm)
        from months
        group by site_id, year
        having count(*) = 12
    ),
    points as materialized(
        select
            site_id, product, variable, month, year, total_mm as value, radiation.value as radiation
        from {{ trend_points(ref("monthly"), ref("yearly")) }} as radiation
        inner join totals using (site_id, year, month)
        where variable = 'ghi'
    ),
    links as (
        select site_id, product, variable, month, nullif(corr(value, radiation), 'nan') as r
        from points
        group by all
    )
select
    site_id,
    product,
    variable,
    trends.month,
    rain.n_years,
    slope_w_m2_per_year,
    rain.mean as mean_mm,
    rain.slope as slope_mm_per_year,
    rain.p_value,
    rain.p_value_adjusted,
    r
from {{ trends_of("points", "site_id, product, variable") }} as rain
inner join links using (site_id, product, variable, month)
inner join {{ ref("trends") }} as trends using (site_id, product, variable, month)
where rain.slope is not null
