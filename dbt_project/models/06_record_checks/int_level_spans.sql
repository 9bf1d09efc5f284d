-- One row per span of a GHI series, or its whole record, that is too dim or too bright for weather.
{{ partitioned_by(ref("int_site_builds"), reads="days") }}
{% set limits = setting("checks.unit_index") %}
with
    days as materialized(
        select
            site_id,
            series_id,
            date,
            -- A month's mean lies under its brightest days.
            k / if(resolution = 'month', 0.85, 1) as k,
            if(resolution = 'month', 30, 1) as n_days,
            row_number() over (partition by series_id order by date) as n
        from {{ ref("int_day_levels") }}
        anti join {{ ref("int_misplaced_sites") }} using (site_id)
        anti join (from {{ ref("int_bright_nights") }} where is_throughout) using (series_id)
        where {{ is_in_batch() }} and variable = 'ghi' and k is not null
    ),
    -- The milder the fall, the longer it must last: a monsoon can hide the sun for a month.
    dim as (
        select *, n - row_number() over (partition by series_id, ceiling order by date) as run
        from days
        inner join
            (values (0.13, 10), (0.33, 28), (0.56, 150)) as tiers(ceiling, fewest_days)
            on k < ceiling
    ),
    dim_runs as (
        select
            series_id, min(date) as from_date, max(date) as to_date, quantile_cont(k, 0.9) as peak
        from dim
        group by series_id, ceiling, fewest_days, run
        having sum(n_days) >= fewest_days and count(*) >= 3
    ),
    -- Overcast days amid a span in too small a unit look ordinary.
    bright as (
        select
            *,
            coalesce(
                (n - lag(n) over (partition by series_id order by n)) * n_days > 20 + n_days, true
            ) as is_new
        from days
        where k > 1.3
    ),
    bright_runs as (
        select
            series_id, min(date) as from_date, max(date) as to_date, quantile_cont(k, 0.9) as peak
        from
            (
                select *, sum(is_new::integer) over (partition by series_id order by n) as run
                from bright
            )
        group by series_id, run
        having
            count(*) >= 3
            and sum(n_days) >= 5
            and peak > {{ limits }} [2]
            and count(*) > (max(n) - min(n)) / 3
    ),
    -- Days at either end that are too bright or too dim for the span are not part of it.
    trimmed as (
        select site_id, series_id, min(date) as from_date, max(date) as to_date
        from
            (
                from dim_runs
                union all
                from bright_runs
            ) as runs
        inner join days using (series_id)
        where date between runs.from_date and runs.to_date and k between 0.05 * peak and 1.2 * peak
        group by site_id, series_id, runs.from_date, runs.to_date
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
select site_id, series_id, min(date), max(date), true
from days
group by all
having
    count(*) >= 3
    and quantile_cont(k, 0.95) > 1e-4
    and (
        quantile_cont(k, 0.95) > {{ limits }} [2]
        -- A few days may all be overcast.
        or quantile_cont(k, 0.95) < {{ limits }} [1] / if(sum(n_days) < 45, 6, 1)
    )
