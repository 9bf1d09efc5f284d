-- One row per period in which a series' stamps are off the sun.
{{ partitioned_by(ref("int_site_builds"), reads="days") }}
with
    days as (
        select
            site_id,
            series_id,
            date,
            -- The sun cannot tell 20 hours late from 4 early. A zone with the wrong sign, or local
            -- time read as UTC, settles it.
            avg(
                case
                    when
                        abs(utc_offset_h) between 5.5 and 10.5
                        and abs({{ within_half_a_day("offset_min - 120 * utc_offset_h") }}) < 40
                    then
                        120 * utc_offset_h
                        + {{ within_half_a_day("offset_min - 120 * utc_offset_h") }}
                    when
                        abs(offset_min) > 620
                        and offset_min * utc_offset_h < 0
                        and abs(utc_offset_h) > 10.5
                    then offset_min + 1440 * sign(utc_offset_h)
                    when abs(offset_min) > 690 and offset_min * (utc_offset_h + 0.1) < 0
                    then offset_min - 1440 * sign(offset_min)
                    else offset_min
                end
            ) as offset_min,
            max(blur_min) as blur_min,
            max(half_step_min) as half_step_min
        from {{ ref("int_clock_days") }}
        inner join {{ ref("int_sites") }} using (site_id)
        anti join {{ ref("int_misplaced_sites") }} using (site_id)
        where {{ is_in_batch() }} and has_middle
        group by all
    ),
    -- Running medians are slow, and most series have no use for them.
    suspects as (
        select series_id
        from days
        group by all
        having
            count(*) filter (abs(offset_min) >= {{ setting("checks.clock_minutes") }})
            >= least({{ setting("checks.clock_days") }}, count(*)) / 2
    ),
    smooth as (
        select
            *,
            count(*) over (partition by series_id) as n_in_record,
            median(offset_min) over (
                partition by series_id order by date rows between 7 preceding and 7 following
            ) as usual_min
        from days
        semi join suspects using (series_id)
    ),
    classed as (
        -- A lower threshold marks a period's ends, where a running median crosses over.
        select
            *,
            if(
                abs(usual_min) >= 0.6 * {{ setting("checks.clock_minutes") }}, sign(usual_min), 0
            ) as side,
            abs(usual_min - lag(usual_min) over (partition by series_id order by date))
            > 1.5 * {{ setting("checks.clock_minutes") }}
            is true as has_jumped
        from smooth
        semi join
            (
                from smooth where abs(usual_min) >= 0.6 * {{ setting("checks.clock_minutes") }}
            ) using (series_id)
    ),
    periods as (
        select *, sum(is_new::integer) over (partition by series_id order by date) as period
        from
            (
                select
                    *,
                    has_jumped
                    or side
                    is distinct from lag(side) over (partition by series_id order by date) as is_new
                from classed
            )
    )
select
    site_id,
    product,
    variable,
    min(date) as from_date,
    max(date) as to_date,
    round(median(offset_min)) as offset_min,
    count(*) as n_days
from periods
inner join {{ ref("int_sampled_series") }} using (site_id, series_id)
where side != 0
group by site_id, product, variable, period
having
    abs(median(periods.offset_min))
    >= greatest({{ setting("checks.clock_minutes") }}, max(blur_min))
    and count(*) >= least({{ setting("checks.clock_days") }}, max(n_in_record))
    and count(*) filter (abs(periods.offset_min) >= {{ setting("checks.clock_minutes") }} / 2)
    >= 0.75 * count(*)
    -- A model's means may be snapshots underneath, whose blur comes and goes with the season.
    and (
        abs(median(periods.offset_min)) >= max(half_step_min)
        or count(*) >= least(45, max(n_in_record) / 2)
    )
    and (
        count(*) >= 3
        or abs(median(periods.offset_min)) >= 2 * {{ setting("checks.clock_minutes") }}
    )
