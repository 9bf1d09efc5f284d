-- One row per span of a GHI series, or its whole record, that is too dim or too bright for weather.
{{ partitioned_by(ref("int_site_builds"), reads="days") }}
{% set limits = setting("checks.unit_index") %}
with
    days as materialized(
        select
            site_id,
            series_id,
            date,
            level as k,
            if(resolution = 'month', 30, 1) as n_days,
            row_number() over (partition by series_id order by date) as n
        from {{ in_batch(ref("int_day_levels")) }}
        where variable = 'ghi' and k is not null
    ),
    -- The milder the fall, the longer it must last: a monsoon can hide the sun for a month.
    dim as (
        from days
        inner join
            (
                select
                    unnest({{ threshold("level.dim_indices") }}) as ceiling,
                    unnest({{ threshold("level.dim_days") }}) as fewest_days
            )
            on k < ceiling
    ),
    dim_runs as (
        select
            series_id,
            min(date) as from_date,
            max(date) as to_date,
            quantile_cont(k, {{ threshold("day.peak_quantile") }}) as peak,
            median(k) as middle,
            list(distinct month(date)) as months,
            max(n_days) > 1 as is_monthly
        from {{ numbered_runs("dim", "series_id, ceiling", "n", gap=1) }}
        group by series_id, ceiling, fewest_days, run
        having sum(n_days) >= fewest_days and count(*) >= {{ threshold("level.fewest_values") }}
    ),
    -- A northern winter is dim every year. Without other years, months must be dimmer than any
    -- winter.
    unseasonal as (
        select series_id, from_date, to_date, peak
        from dim_runs
        left join
            (
                select dim_runs.series_id, from_date, to_date, median(k) as usual
                from days
                inner join dim_runs using (series_id)
                where month(date) in months and date not between from_date and to_date
                group by all
                having sum(n_days) >= {{ threshold("level.season_days") }}
            ) using (series_id, from_date, to_date)
        where
            middle < {{ threshold("level.darkest_season") }}
            or coalesce(
                middle < {{ threshold("level.season_share") }} * usual,
                not is_monthly or len(months) > {{ threshold("level.winter_months") }}
            )
    ),
    -- Overcast days amid a span in too small a unit look ordinary.
    bright as (from days where k > {{ threshold("day.brightest_index") }}),
    bright_runs as (
        select
            series_id,
            min(date) as from_date,
            max(date) as to_date,
            quantile_cont(k, {{ threshold("day.peak_quantile") }}) as peak
        from
            {{
                numbered_runs(
                    "bright",
                    "series_id",
                    "n",
                    gap="1 + " ~ threshold("level.overcast_days") ~ " / n_days",
                )
            }}
        group by series_id, run
        having
            count(*) >= {{ threshold("level.fewest_values") }}
            and sum(n_days) >= {{ threshold("level.bright_days") }}
            and peak > {{ limits }} [2]
            and count(*) > (max(n) - min(n)) / {{ threshold("level.days_per_bright") }}
    ),
    -- Days at either end that are too bright or too dim for the span are not part of it.
    trimmed as (
        select site_id, series_id, min(date) as from_date, max(date) as to_date
        from
            (
                from unseasonal
                union all
                from bright_runs
            ) as runs
        inner join days using (series_id)
        where
            date between runs.from_date and runs.to_date
            and k
            between {{ threshold("level.span_shares") }} [1]
            * peak and {{ threshold("level.span_shares") }} [2]
            * peak
        group by site_id, series_id, runs.from_date, runs.to_date
    ),
    records as (
        select
            site_id,
            series_id,
            min(date) as from_date,
            max(date) as to_date,
            sum(days.n_days) as n_days,
            max(days.n_days) > 1
            and count(*) <= {{ threshold("level.winter_months") }} as may_be_winter,
            quantile_cont(k, {{ threshold("day.top_quantile") }}) as peak
        from days
        group by all
        having count(*) >= {{ threshold("level.fewest_values") }}
    )
select *, false as is_whole
from trimmed
qualify
    coalesce(
        from_date > max(to_date) over (
            partition by series_id
            order by from_date, to_date desc
            rows between unbounded preceding and 1 preceding
        ),
        true
    )
union all
select site_id, series_id, from_date, to_date, true
from records
where
    peak > {{ threshold("level.dead_index") }}
    and (
        peak > {{ limits }} [2]
        or peak
        < {{ limits }} [1]
        / if(
            n_days < {{ threshold("level.short_days") }} or may_be_winter,
            {{ threshold("level.short_factor") }},
            1
        )
    )
