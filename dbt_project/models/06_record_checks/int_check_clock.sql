-- One fault per period in which a series' stamps are off the sun.
{{ partitioned_by(ref("int_site_builds"), reads="days") }}
{% set least_min, fewest_days = setting("checks.clock_minutes"), setting("checks.clock_days") %}
{% set from_mirror = within_half_a_day("offset_min - 120 * utc_offset_h") %}
with
    timed as (
        select stream_id, date, offset_min, true as is_by_edges
        from {{ in_batch(ref("int_day_sums")) }}
        where has_middle
        union all
        select *, false
        from {{ ref("int_day_arcs") }}
    ),
    days as (
        select
            site_id,
            series_id,
            product,
            variable,
            date,
            -- The sun cannot tell 20 hours late from 4 early. A zone with the wrong sign, or
            -- local time read as UTC, settles it.
            avg(
                case
                    when
                        {{ within("abs(utc_offset_h)", threshold("clock.mirrored_zones_h")) }}
                        and abs({{ from_mirror }}) < {{ threshold("clock.mirror_min") }}
                    then 120 * utc_offset_h + {{ from_mirror }}
                    when
                        abs(offset_min) > {{ threshold("clock.far_zone_min") }}
                        and offset_min * utc_offset_h < 0
                        and abs(utc_offset_h) > {{ threshold("clock.mirrored_zones_h") }} [2]
                    then offset_min + 1440 * sign(utc_offset_h)
                    when
                        abs(offset_min) > {{ threshold("clock.half_day_min") }}
                        and offset_min * (utc_offset_h + 0.1) < 0
                    then offset_min - 1440 * sign(offset_min)
                    else offset_min
                end
            ) as offset_min,
            -- Snapshots place sunrise only to within half their step.
            max(if(is_snapshot and is_by_edges, step_s / 120, 0)) as blur_min,
            max(step_s / 120) as half_step_min
        from timed
        inner join {{ ref("int_streams") }} using (stream_id)
        inner join {{ ref("int_sites") }} using (site_id)
        group by all
    ),
    -- Running medians are slow, and most series have no use for them.
    suspects as (
        select series_id, count(*) as n_in_record, min(date) as first_date, max(date) as last_date
        from days
        group by all
        having
            count(*) filter (abs(offset_min) >= {{ least_min }})
            >= least({{ fewest_days }}, count(*)) / 2
    ),
    smooth as (
        select
            *,
            median(offset_min) over (
                partition by series_id
                order by
                    date rows
                    between {{ threshold("clock.smoothing_days") }} preceding
                    and {{ threshold("clock.smoothing_days") }} following
            ) as usual_min,
            if(
                abs(usual_min) >= {{ threshold("clock.end_share") }} * {{ least_min }},
                sign(usual_min),
                0
            ) as side
        from days
        inner join suspects using (series_id)
    ),
    {% set ends %} side != lag(side) over previous or
        abs(usual_min - lag(usual_min) over previous) > {{ threshold("clock.jump_share") }} * {{ least_min }} {% endset %}
    periods as (
        select
            site_id,
            product,
            variable,
            min(date) as from_date,
            max(date) as to_date,
            round(median(offset_min)) as late_min,
            count(*) as n_days,
            from_date <= first_date + {{ threshold("clock.smoothing_days") }} as is_from_start,
            to_date >= last_date - {{ threshold("clock.smoothing_days") }} as is_to_end
        from {{ numbered_runs("smooth", "series_id", "date", ends=ends) }}
        where side != 0
        group by site_id, product, variable, run, first_date, last_date, n_in_record
        having
            abs(median(offset_min)) >= greatest({{ least_min }}, max(blur_min))
            and n_days >= least({{ fewest_days }}, n_in_record)
            and count(*) filter (abs(offset_min) >= {{ least_min }} / 2)
            >= {{ threshold("clock.agreeing_share") }} * n_days
            -- A model's means may be snapshots underneath, whose blur comes and goes with the
            -- season.
            and (
                abs(median(offset_min)) >= max(half_step_min)
                or n_days >= least({{ threshold("clock.blurred_days") }}, n_in_record / 2)
            )
            and (
                n_days >= {{ threshold("clock.sure_days") }}
                or abs(median(offset_min)) >= {{ threshold("clock.sure_share") }} * {{ least_min }}
            )
    ),
    faults as (
        select
            periods.* exclude (late_min) replace (
                if(is_from_start, first_sampled, from_date) as from_date,
                if(is_to_end, last_sampled, to_date) as to_date
            ),
            if(abs(late_min) > {{ threshold("clock.far_min") }}, 'far_clock', 'clock') as code,
            if(code = 'far_clock', components, null) as variables,
            if(
                utc_offset_h * longitude < 0
                and abs({{ within_half_a_day("late_min + 120 * utc_offset_h") }})
                < {{ threshold("clock.mirror_min") }},
                - utc_offset_h,
                null
            ) as mirrored_zone_h,
            late_min as offset_min,
            -- Clocks mostly slip by hours and half hours.
            if(
                abs(late_min - 30 * round(late_min / 30)) <= {{ threshold("clock.precision_min") }},
                30,
                15
            ) as unit_min,
            {'shift_minutes': - (unit_min * round(late_min / unit_min))::integer} as rule,
            {{ within("to_date - from_date", threshold("clock.summer_days")) }}
            and abs(late_min - 60) <= {{ threshold("clock.summer_slack_min") }}
            and not (is_from_start and is_to_end) as is_like_summer_time,
            abs(late_min - 8 * longitude)
            <= {{ threshold("clock.precision_min") }} as is_like_longitude
        from periods
        inner join {{ ref("int_sites") }} using (site_id)
        inner join
            (
                select
                    site_id,
                    product,
                    min(first_sampled) as first_sampled,
                    max(last_sampled) as last_sampled,
                    list(variable order by variable) as components
                from {{ ref("int_sampled_series") }}
                where is_component
                group by all
            ) using (site_id, product)
    )
    {{ as_faults("faults") }}
