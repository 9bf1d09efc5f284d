{# Tests that compare samples with one another. Each reads the CTEs `samples` and `streams`. #}
{# Closure, the diffuse ratio, the K-indices and the tracker: GHI, DNI and DHI against each other. #}
{% macro component_tests() %}
    {% set zeniths = setting("qc.component_zenith_deg") %}
    {% set bright = setting("qc.bright_diffuse") %}
    with
        parts as (
            select *
            from samples
            inner join
                (from streams where is_ground and has_components and not is_period) using (
                    stream_id
                )
            where variable in ('ghi', 'dni', 'dhi') and toa_w_m2 > 0
        ),
        instants as (
            select
                instrument_id,
                start_utc,
                -- A component that is already known to be wrong must not condemn the others.
                {% for name in ["ghi", "dni", "dhi"] %}
                    max(value_w_m2) filter (
                        variable = '{{ name }}' and source_flag is not true and not physical_limit
                    ) as {{ name }},
                {% endfor %}
                max(toa_w_m2) as toa,
                max(toa_w_m2 / normal_w_m2) as mu,
                max(toa_w_m2 * clear_transmittance) as clear,
                max(normal_w_m2) * {{ setting("qc.clear_dni_share") }} as clear_dni,
                bool_or(is_ground_daylight) as is_daylight,
                case
                    when max(cos_zenith) > {{ cos_of(zeniths ~ "[1]") }}
                    then 1
                    when max(cos_zenith) > {{ cos_of(zeniths ~ "[2]") }}
                    then 2
                end as band
            from parts
            group by instrument_id, start_utc
        ),
        outcomes as (
            select
                instrument_id,
                start_utc,
                if(ghi > {{ setting("qc.testable_w_m2") }}, ghi, null) as testable,
                abs(testable - (dni * mu + dhi))
                > {{ setting("qc.closure_tolerance") }} [band] * (dni * mu + dhi) as closure,
                dhi / testable >= {{ setting("qc.max_diffuse_ratio") }} [band] as diffuse_ratio,
                dni * mu >= testable as is_beam_too_high,
                if(
                    is_daylight
                    and testable > {{ bright }} [3]
                    and testable > {{ bright }} [2] * toa,
                    dhi / testable >= {{ bright }} [1],
                    null
                ) as is_diffuse_too_high,
                if(
                    is_daylight and ghi + dni is not null,
                    clear - ghi < {{ setting("qc.tracker_off") }} [1] * (clear + ghi)
                    and clear_dni - dni > {{ setting("qc.tracker_off") }} [2] * (clear_dni + dni),
                    null
                ) as tracker_off
            from instants
        )
    select
        stream_id,
        start_utc,
        closure,
        if(variable = 'dni', null, diffuse_ratio) as diffuse_ratio,
        greatest(
            if(variable = 'dhi', null, is_beam_too_high),
            if(variable = 'dni', null, is_diffuse_too_high)
        ) as joint_k_index,
        -- A tracker that stops leaves the global sensor sound.
        if(variable = 'ghi', null, tracker_off) as tracker_off
    from (select stream_id, instrument_id, variable, start_utc from parts)
    inner join outcomes using (instrument_id, start_utc)
{% endmacro %}

{# The daylight samples that are stuck or lie on a straight line. #}
{% macro run_failures() %}
    with
        steps as (
            select
                stream_id,
                start_utc,
                step_s,
                value_w_m2,
                is_beam,
                if(
                    epoch_us(start_utc) - lag(epoch_us(start_utc)) over by_time
                    = step_s * 1000000::bigint,
                    value_w_m2 - lag(value_w_m2) over by_time,
                    null
                ) as rise,
                if(
                    epoch_us(start_utc) - lag(epoch_us(start_utc), 2) over by_time
                    = step_s * 2000000::bigint,
                    value_w_m2 - lag(value_w_m2, 2) over by_time,
                    null
                ) as double_rise
            from samples
            inner join
                (select stream_id, step_s, variable = 'dni' as is_beam from streams) using (
                    stream_id
                )
            where is_ground_daylight
            window by_time as (partition by stream_id order by start_utc)
        ),
        links as materialized(
            select stream_id, start_utc, step_s, rise = 0 as is_level
            from steps
            -- Under overcast the beam is rightly nil for hours. The slack allows for rounding, and
            -- stays well under the bend of a clear day.
            where
                not (is_beam and value_w_m2 < {{ setting("qc.testable_w_m2") }})
                and (
                    rise = 0
                    or abs(2 * rise - double_rise) <= least(0.15 * (step_s / 900) ^ 2, 0.21)
                )
        )
        {% set seconds = setting("qc.run_hours") ~ " * 3600" %}
    select *, 'stuck' as test
    from {{ long_runs("(from links where is_level)", 1, setting("qc.stuck_samples"), seconds) }}
    union all
    select *, 'straight_line'
    from {{ long_runs("(from links where not is_level)", 2, setting("qc.line_samples"), seconds) }}
{% endmacro %}

{# The ground samples that are an estimate's own values. #}
{% macro copy_failures() %}
    with
        comparable as (
            select
                stream_id,
                instrument_id,
                start_utc,
                step_s,
                value_w_m2,
                is_ground,
                hash(site_id, variable, step_s) as quantity_id
            from samples
            inner join (from streams where has_estimate and not is_typical_year) using (stream_id)
            where cos_zenith > {{ cos_of(setting("alignment.daylight_zenith_deg")) }}
        ),
        equals as materialized(
            select ground.*, estimate.instrument_id as estimate_id
            from (from comparable where is_ground) as ground
            inner join
                (from comparable where not is_ground) as estimate using (
                    quantity_id, start_utc, value_w_m2
                )
        )
    -- Two zeros agree without either being a copy.
    select *, 'copied' as test
    from
        {{
            long_runs(
                "(select distinct stream_id, start_utc, step_s from equals where value_w_m2 > 0)",
                0,
                setting("qc.copied_samples"),
            )
        }}
    union all
    select stream_id, start_utc, 'copied'
    from equals
    window instant as (partition by instrument_id, estimate_id, start_utc)
    qualify count(*) over instant > 1 and max(value_w_m2) over instant > 0
{% endmacro %}

{# The samples that a rule of the settings excludes. A rule about the clock spares daily values. #}
{% macro exclusion_failures() %}
    with
        ruled as (
            select
                *,
                epoch({{ local_time("start_utc") }}::time) as from_s,
                {{ local_time("start_utc") }}::date as date
            from samples
            inner join rules using (stream_id)
        ),
        timed as (
            select
                *,
                from_s < epoch(before) as is_before,
                from_s + greatest(length_s, 1) > epoch(after) as is_after
            from ruled
        )
    select stream_id, start_utc, 'exclusion' as test
    from timed
    where
        coalesce(list_contains(months, month(date)), true)
        and coalesce(date >= first_date, true)
        and coalesce(date <= last_date, true)
        and case
            when before is null and after is null
            then true
            when is_period
            then false
            when after < before
            then is_before and is_after
            else is_before or is_after
        end
{% endmacro %}
