-- One fault per stretch of a series that repeats an earlier one.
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
                ref("int_check_dead"),
            ],
            ref("fault_kinds"),
            ref("int_sites"),
        )
    }},
    -- Patterns are slow to compare, and most series have no two days alike.
    levels as materialized(
        from {{ in_batch(ref("int_day_levels")) }}
        semi join
            (
                select series_id
                from {{ in_batch(ref("int_day_levels")) }}
                group by series_id, fingerprint
                having count(fingerprint) > 1
            ) using (series_id)
    ),
    days as (
        select
            series_id,
            resolution,
            date,
            row_number() over by_time as n,
            {{ threshold("repeat.widths") }} [
                list_position(['sample', 'day', 'month'], resolution)
            ] as width,
            hash(
                list(fingerprint) over (by_time rows between current row and width - 1 following)
            ) as pattern,
            lead(date, width - 1) over by_time as last_date
        from
            {{
                left_to_check(
                    "repeated", "levels", "found", ref("fault_kinds"), ref("int_sampled_series")
                )
            }}
        where fingerprint is not null and k > {{ threshold("day.darkest_index") }}
        window by_time as (partition by series_id, resolution order by date)
    ),
    echoes as (
        select *, min(date) over (partition by series_id, pattern) as source_date
        from days
        where last_date is not null
        qualify source_date < date
    ),
    stretches as (
        select
            series_id,
            min(date) as from_date,
            max(if(resolution = 'month', last_day(last_date), last_date)) as to_date,
            arg_min(source_date, date) as source_date,
            count(distinct pattern) = 1 and count(*) > 1 as is_stuck
        from {{ numbered_runs("echoes", "series_id, resolution", "n", gap="width") }}
        group by series_id, resolution, run
    ),
    faults as (
        select
            site_id,
            product,
            variable,
            if(is_ground, 'repeated', 'repeated_estimate') as code,
            from_date,
            to_date,
            source_date,
            is_stuck,
            count(*) > n_days / 2 as is_throughout,
            {'reason':'copy'} as rule
        from (select *, count(*) over (partition by series_id) as n_days from levels)
        inner join stretches using (series_id)
        where date between from_date and to_date
        group by
            site_id, product, variable, is_ground, n_days, from_date, to_date, source_date, is_stuck
        having
            (is_stuck or max(k) - min(k) > {{ threshold("repeat.least_range") }})
            and (
                is_ground
                or to_date - from_date + 1 >= least(
                    {{ threshold("repeat.estimate_days") }},
                    {{ threshold("repeat.estimate_share") }} * n_days
                )
            )
    )
    {{ as_faults("faults") }}
