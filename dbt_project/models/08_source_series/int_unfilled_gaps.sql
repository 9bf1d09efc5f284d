-- One row per ground GHI series whose complete months lack days that nothing stands in for, with
-- how far that moves their mean, judged by what the sensor read on those days.
{{ partitioned_by(ref("int_site_builds"), reads="sums") }}
with
    days as (
        select site_id, series_id, sun.date, months.value_w_m2 as month_w_m2, sun.clear_sky_w_m2
        from (from {{ in_batch(ref("int_source_months")) }} where value_w_m2 is not null) as months
        semi join
            (
                from {{ in_batch(ref("int_source_series")) }}
                where kind = 'ground' and variable = 'ghi' and not is_typical_year
            ) using (series_id)
        semi join
            (from {{ in_batch(ref("int_source_months")) }} where coverage < 1) using (series_id)
        inner join {{ in_batch(ref("int_site_days")) }} as sun using (site_id)
        where {{ month_of("sun.date") }} = months.date
    ),
    lost as (
        select days.*
        from days
        semi join
            (from {{ in_batch(ref("int_source_months")) }} where coverage < 1) as months
            on days.series_id = months.series_id
            and {{ month_of("days.date") }} = months.date
        anti join
            (from {{ in_batch(ref("int_source_days")) }} where value_w_m2 is not null) as own
            on days.series_id = own.series_id
            and days.date = own.date
        anti join
            (
                select series_id, unnest(borrowed_days).date as date
                from {{ in_batch(ref("int_source_months")) }}
            ) as borrowed
            on days.series_id = borrowed.series_id
            and days.date = borrowed.date
    ),
    readings as (
        select series_id, date, sum(unscreened_w_m2) / nullif(sum(sun.clear_sky_w_m2), 0) as k
        from {{ sampled_hours(ref("int_source_hours")) }}
        semi join lost using (series_id, date)
        inner join
            (
                from {{ ref("int_sunlit_hours") }}
                semi join (select hash(site_id) as site_key, date from lost) using (site_key, date)
            ) as sun using (site_key, start_utc, date)
        -- Other failures leave a reading that says nothing of the sky.
        where
            is_daylight
            and unscreened_w_m2 is not null
            and (
                is_usable
                or unusable_reason
                in ('source_flag', 'closure', 'diffuse_ratio', 'k_index', 'copied')
            )
        group by all
        union all
        select series_id, date, unscreened_w_m2 / nullif(clear_sky_w_m2, 0)
        from lost
        inner join {{ ref("int_given_periods") }} using (site_id, series_id, date)
        where resolution = 'day'
    ),
    skies as (
        select series_id, date, avg(k) as k
        from readings
        where
            k
            between {{ threshold("dead.estimate_index") }}
            and {{ threshold("day.brightest_index") }}
        group by all
    ),
    totals as (
        select series_id, count(*) as n_days, sum(month_w_m2) as total from days group by all
    )
select
    site_id,
    series_id,
    n_days,
    count(*) as n_lost,
    count(*) - count(k) as n_unread,
    {{
        percent(
            "sum(month_w_m2 - k * clear_sky_w_m2)", "total - sum(month_w_m2 - k * clear_sky_w_m2)"
        )
    }} as bias_pct
from lost
left join skies using (series_id, date)
inner join totals using (series_id)
group by site_id, series_id, n_days, total
