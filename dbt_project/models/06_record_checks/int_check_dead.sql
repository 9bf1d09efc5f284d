-- One fault per period in which a GHI sensor is dead or covered.
{{ partitioned_by(ref("int_site_builds"), reads="days") }}
with
    found
    as {{
        standing_faults(
            [
                ref("int_check_place"),
                ref("int_check_clock"),
                ref("int_check_night"),
                ref("int_check_units"),
            ],
            ref("fault_kinds"),
        )
    }},
    levels as (
        from {{ in_batch(ref("int_day_levels")) }}
        -- The index says nothing in a record that is wholly in another unit.
        anti join
            (
                from {{ ref("int_level_fits") }}
                where is_whole and (is_explained or not has_sound_rest)
            ) using (series_id)
        where variable = 'ghi' and k is not null
    ),
    days as materialized(
        select *, row_number() over (partition by series_id order by date) as n
        from
            {{
                left_to_check(
                    "dead_sensor",
                    "levels",
                    "found",
                    ref("fault_kinds"),
                    ref("int_sampled_series"),
                )
            }}
    ),
    witnesses as (
        select site_id, date, min(k) as seen_k
        from days
        semi join (from {{ ref("int_sampled_series") }} where not is_typical_year) using (series_id)
        where not is_ground and resolution != 'month' and k > {{ threshold("day.darkest_index") }}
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
        from dim
        inner join rules on if(is_relative, share, k) < rule[2]
        where
            (is_ground and clear_sky_w_m2 > {{ threshold("day.high_sun_w_m2") }})
            or k < {{ threshold("dead.estimate_index") }}
            or is_relative
    ),
    runs as (
        select series_id, min(n) as first_n, max(n) as last_n
        from {{ numbered_runs("low", "series_id, rule, is_relative", "n", gap=1) }}
        group by series_id, rule, is_relative, run
        having
            count(*) >= rule[1]
            -- In storms a satellite can read several times too high, so it must have seen the sun.
            and if(
                is_relative,
                max(seen_k) > {{ threshold("day.sunny_index") }},
                coalesce(median(share) < {{ threshold("dead.witness_share") }}, true)
            )
            -- A gap of months is no run.
            and max(date) - min(date)
            < {{ threshold("dead.slack_days") }}
            + count(*)
            * if(bool_or(resolution = 'month'), 31, {{ threshold("dead.days_per_value") }})
    ),
    dead as (
        from days
        semi join
            (select series_id, unnest(generate_series(first_n, last_n)) as n from runs) using (
                series_id, n
            )
    ),
    {% set is_far %} date - lag(date) over previous > if(resolution = 'month', 31, {{ threshold("dead.gap_days") }}) {% endset %}
    faults as (
        select
            site_id,
            product,
            variable,
            'dead_sensor' as code,
            is_ground,
            min(date) as from_date,
            max(if(resolution = 'month', last_day(date), date)) as to_date
        from {{ numbered_runs("dead", "series_id", "n", gap=1, ends=is_far) }}
        group by site_id, product, variable, is_ground, run
    )
    {{ as_faults("faults") }}
