-- One row per change in an airport's cloud reporting, and per step in the level of a series.
{{ partitioned_by("int_derived_builds") }}
with
    months as (
        select
            site_id,
            product,
            variable,
            series_id,
            date,
            usual_w_m2,
            anomaly_w_m2 / usual_w_m2 as anomaly,
            epoch(date) / 86400 as day
        from {{ in_batch("int_anomalies") }}
    ),
    sides as (
        select
            *,
            count(*) over whole as n,
            row_number() over by_date - 1 as n_before,
            sum(anomaly) over by_date - anomaly as sum_before,
            (sum(anomaly) over whole - sum_before) / (n - n_before)
            - sum_before / nullif(n_before, 0) as step,
            step ^ 2 * n_before * (n - n_before) / n as explained,
            regr_syy(anomaly, day) over whole as total,
            regr_r2(anomaly, day) over whole * total as explained_by_trend,
            avg(usual_w_m2) over whole as mean_w_m2
        from months
        window whole as (partition by series_id), by_date as (partition by series_id order by date)
    ),
    best as (
        select *
        from sides
        where least(n_before, n - n_before) >= {{ setting("trends.break_months") }} and total > 1e-9
        qualify
            row_number() over (partition by series_id order by round(explained, 12) desc, date) = 1
    ),
    persistence as (
        select
            series_id,
            least(greatest(coalesce(nullif(corr(residual, previous), 'nan'), 0), 0), 0.9) as r
        from
            (
                select
                    series_id,
                    months.anomaly - if(months.date >= best.date, step, 0) as residual,
                    lag(residual) over (partition by series_id order by months.date) as previous
                from months
                inner join best using (series_id)
            )
        group by all
    ),
    levels as (
        select *, greatest((total - explained) / (n - 2) * (1 + r) / (1 - r), 1e-12) as noise
        from best
        inner join persistence using (series_id)
    )
select
    site_id,
    product,
    variable,
    date,
    'level' as kind,
    step * mean_w_m2 as size_w_m2,
    100 * step as size_pct,
    format(
        'The level steps by {:+.1f}% (t = {:.1f}), which a steady trend does not explain.',
        100 * step,
        sqrt(explained / noise)
    ) as explanation
from levels
where
    explained / noise > {{ setting("trends.break_score") }} ^ 2
    and (explained - explained_by_trend) / noise > {{ setting("trends.break_score") }} ^ 2 / 2
union all
select
    series.site_id,
    series.product,
    series.variable,
    found.date,
    'cloud_reporting',
    size_w_m2,
    size_pct,
    format(
        'Cloud above {:,.0f} ft goes from {:.0f}% to {:.0f}% of daytime reports, which reads as {}. Use meyers_dale_homogeneous for trends.',
        {{ setting("meyers_dale.instrument_ceiling_ft") }}::double,
        100 * share_before,
        100 * share_after,
        if(share_after > share_before, 'dimming', 'brightening')
    )
from
    (
        -- The size is what the high cloud takes from the model, after less before.
        select
            site_id,
            changes.date,
            avg(high) filter (pairs.date >= changes.date)
            - avg(high) filter (pairs.date < changes.date) as size_w_m2,
            {{ percent("size_w_m2", "avg(low)") }} as size_pct,
            share_before,
            share_after
        from {{ in_batch("int_reporting_breaks") }} as changes
        left join
            (
                select
                    site_id,
                    date,
                    max(value_w_m2) filter (product = 'meyers_dale_homogeneous') as low,
                    max(value_w_m2) filter (product = 'meyers_dale') - low as high
                from {{ in_batch("int_source_months") }}
                inner join {{ ref("int_source_series") }} using (site_id, series_id)
                group by site_id, date
            ) as pairs using (site_id)
        group by site_id, changes.date, share_before, share_after
    ) as found
inner join {{ time_series() }} as series using (site_id)
where series.is_airport_model and series.product != 'meyers_dale_homogeneous'
