-- One row per ground series and run of spans in which it leaves its sound level by enough to
-- report, while the clear sky bears that out.
{{ config(materialized="ephemeral") }}
with
    spans as (
        select
            match_id,
            from_date,
            to_date,
            n_days,
            last_date,
            if(levels.variable = 'dni', {{ threshold("sensor.dni_factor") }}, 1) / 100 as unit,
            unit * {{ setting("checks.sensor_step_pct") }} as least_step,
            abs(ratio_to - sound_ratio) >= abs(ratio_from - sound_ratio) as is_worsening,
            if(is_worsening, ratio_to, ratio_from) - sound_ratio as worst,
            if(is_worsening, ratio_from, ratio_to) - sound_ratio as mildest,
            if(is_worsening, index_to, index_from) - sound_index as own_worst,
            (ratio_to - ratio_from) * 365.25 / (to_date - from_date + 1) as rate,
            abs(rate) >= unit * {{ setting("checks.sensor_drift_pct") }} as is_fast,
            is_fast or abs(mildest) < least_step / 2 as is_drift,
            abs(worst)
            >= least_step
            * case
                when is_fast
                then {{ threshold("sensor.fast_drift_steps") }}
                when is_drift
                then {{ threshold("sensor.slow_drift_steps") }}
                else 1
            end
            -- If the ground held to the clear sky, it was the estimate that moved.
            and own_worst / worst >= {{ threshold("sensor.own_share") }} as is_off,
            if(is_off, sign(worst), 0) as side
        from {{ ref("int_sensor_spans") }}
        inner join {{ ref("int_sensor_levels") }} as levels using (match_id)
    )
select
    match_id,
    if(arg_min(is_drift, from_date), 'drift', 'step') as kind,
    min(from_date) as from_date,
    max(to_date) as to_date,
    sum(n_days)::integer as n_clear_days,
    arg_min(if(is_drift, rate, (worst + mildest) / 2), from_date) as size,
    arg_max(worst, (abs(worst), from_date)) as worst,
    arg_max(own_worst, (abs(worst), from_date)) as own_worst
from {{ numbered_runs("spans", "match_id", "from_date", ends="side != lag(side) over previous") }}
where is_off
group by match_id, side, run, last_date, least_step
-- Weather can hold the ratio off for a season, so a short fault that passed must be large.
having
    max(to_date) - min(from_date) >= {{ threshold("sensor.season_days") }}
    or max(to_date) = last_date
    or max(abs(worst)) >= {{ threshold("sensor.short_fault_steps") }} * least_step
