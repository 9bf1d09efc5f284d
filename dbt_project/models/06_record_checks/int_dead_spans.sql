-- One row per period in which a GHI sensor is dead or covered.
{{ partitioned_by(ref("int_site_builds"), reads="days") }}
with
    days as materialized(
        select *, row_number() over (partition by series_id order by date) as n
        from {{ ref("int_day_levels") }} as levels
        anti join {{ ref("int_misplaced_sites") }} using (site_id)
        anti join
            (
                from {{ ref("int_level_fits") }}
                where is_whole and (is_explained or not has_sound_rest)
            ) using (series_id)
        anti join (from {{ ref("int_bright_nights") }} where is_throughout) using (series_id)
        anti join
            {{ ref("int_unit_changes") }} as changes
            on levels.series_id = changes.series_id
            and date between from_date and to_date
        where
            {{ is_in_batch() }}
            and variable = 'ghi'
            and k is not null
            and {{ is_run("'dead_sensor'") }}
    ),
    witnesses as (
        select site_id, date, min(k) as seen_k
        from days
        semi join (from {{ ref("int_sampled_series") }} where not is_typical_year) using (series_id)
        where not is_ground and resolution != 'month' and k > 0.02
        group by all
    ),
    dim as (
        select
            series_id,
            date,
            n,
            k,
            is_ground,
            resolution,
            clear_sky_w_m2,
            if(is_ground, k / seen_k, null) as share,
            seen_k
        from days
        left join witnesses using (site_id, date)
    ),
    rules as (
        select unnest({{ setting("qc.dead_runs") }}) as rule, false as is_relative
        union
        select unnest({{ setting("qc.covered_runs") }}), true
    ),
    low as (
        select
            *,
            n - row_number() over (partition by series_id, rule, is_relative order by date) as run
        from dim
        inner join rules on if(is_relative, share, k) < rule[2]
        -- Under a very low sun, thick cloud alone can leave next to nothing; and nothing covers
        -- an estimate.
        where (is_ground and clear_sky_w_m2 > 60) or k < 0.01 or is_relative
    ),
    runs as (
        select series_id, min(n) as first_n, max(n) as last_n
        from low
        group by series_id, rule, is_relative, run
        having
            count(*) >= rule[1]
            -- In storms a satellite can read several times too high, so it must have seen the sun.
            and if(is_relative, max(seen_k) > 0.7, coalesce(median(share) < 0.5, true))
            -- A gap of months is no run.
            and max(date) - min(date) < 30 + count(*) * if(bool_or(resolution = 'month'), 31, 3)
    ),
    dead as (select distinct series_id, unnest(generate_series(first_n, last_n)) as n from runs),
    linked as (
        select
            *,
            coalesce(
                date - lag(date) over (partition by series_id order by n)
                > if(resolution = 'month', 31, 7)
                or n - lag(n) over (partition by series_id order by n) > 1,
                true
            ) as is_new
        from days
        semi join dead using (series_id, n)
    )
select
    site_id,
    series_id,
    min(date) as from_date,
    max(if(resolution = 'month', last_day(date), date)) as to_date,
    avg(k) as mean_index
from (select *, sum(is_new::integer) over (partition by series_id order by n) as span from linked)
group by site_id, series_id, span
