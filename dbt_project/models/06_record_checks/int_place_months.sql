-- One row per GHI series and month, with when, how long and how brightly the sun shone.
{{ config(materialized="replaced_view") }}
with
    levels as (
        select
            site_id,
            series_id,
            {{ month_of("date") }} as month,
            date '1970-01-01'
            + avg(date - date '1970-01-01' + if(resolution = 'month', 14, 0))::integer as date,
            quantile_cont(value_w_m2, 0.9) as peak_w_m2,
            bool_and(resolution = 'month') as is_mean,
            count(*) >= 15 or is_mean as has_peak
        from {{ ref("int_day_levels") }}
        where variable = 'ghi'
        group by site_id, series_id, month
    ),
    clocks as (
        select
            site_id,
            series_id,
            {{ month_of("date") }} as month,
            date '1970-01-01' + avg(date - date '1970-01-01')::integer as date,
            count(*) as n_timed,
            atan2(sum(sin(offset_min * pi() / 720)), sum(cos(offset_min * pi() / 720)))
            * 720
            / pi() as offset_min,
            -- Gaps and dark days only shorten the light.
            avg(light_h) filter (light_h > usual_h - 1.1) as light_h
        from
            (
                select
                    *,
                    median(light_h) over (partition by series_id, {{ month_of("date") }}) as usual_h
                from {{ ref("int_clock_days") }}
                where light_h between 4 and 21
            )
        group by site_id, series_id, month
    )
select
    site_id,
    series_id,
    month,
    coalesce(clocks.date, levels.date) as date,
    if(has_peak, peak_w_m2, null) as peak_w_m2,
    is_mean,
    n_timed,
    offset_min,
    light_h
from levels
full join clocks using (site_id, series_id, month)
