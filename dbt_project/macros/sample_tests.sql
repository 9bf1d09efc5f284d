{# The daylight samples that are stuck or lie on a straight line. #}
{% macro run_failures(samples, streams) %}
    with
        steps as (
            select
                stream_id,
                start_utc,
                step_s,
                slack_w_m2,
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
                ) as double_rise,
                is_beam and value_w_m2 < {{ setting("qc.testable_w_m2") }} as is_nil
            from {{ samples }}
            inner join
                (
                    select
                        stream_id,
                        step_s,
                        variable = 'dni' as is_beam,
                        least(
                            {{ threshold("line.slack_w_m2") }} * (step_s / 900) ^ 2,
                            {{ threshold("line.most_slack_w_m2") }}
                        ) as slack_w_m2
                    from {{ streams }}
                    where is_ground
                ) using (stream_id)
            where is_daylight
            window by_time as (partition by stream_id order by start_utc)
        ),
        links as materialized(
            select stream_id, start_utc, step_s, rise = 0 as is_level
            from steps
            -- Under overcast the beam is rightly nil for hours.
            where not is_nil and (rise = 0 or abs(2 * rise - double_rise) <= slack_w_m2)
        )
        {% set seconds = setting("qc.run_hours") ~ " * 3600" %}
    select *, {{ qc_bit("stuck") }} as outcomes
    from {{ long_runs("(from links where is_level)", 1, setting("qc.stuck_samples"), seconds) }}
    union all
    select *, {{ qc_bit("straight_line") }}
    from {{ long_runs("(from links where not is_level)", 2, setting("qc.line_samples"), seconds) }}
{% endmacro %}

{# The ground samples that are an estimate's own values. #}
{% macro copy_failures(samples, streams) %}
    with
        comparable as (
            select
                stream_id,
                instrument_id,
                step_s,
                is_ground,
                hash(site_id, variable, step_s) as quantity_id
            from {{ streams }}
            where has_estimate and not is_typical_year
        ),
        ground as (
            select stream_id, instrument_id, step_s, quantity_id, start_utc, value_w_m2
            from {{ samples }}
            inner join (from comparable where is_ground) using (stream_id)
            where is_daylight
        ),
        estimates as (
            select instrument_id as estimate_id, quantity_id, start_utc, value_w_m2
            from {{ samples }}
            inner join
                (
                    from comparable
                    semi join (from comparable where is_ground) using (quantity_id)
                    where not is_ground
                ) using (stream_id)
            where is_daylight
        ),
        equals as materialized(
            from ground inner join estimates using (quantity_id, start_utc, value_w_m2)
        )
    -- Two zeros agree without either being a copy.
    select *, {{ qc_bit("copied") }} as outcomes
    from
        {{
            long_runs(
                "(select distinct stream_id, start_utc, step_s from equals where value_w_m2 > 0)",
                0,
                setting("qc.copied_samples"),
            )
        }}
    union all
    select stream_id, start_utc, {{ qc_bit("copied") }}
    from equals
    window instant as (partition by instrument_id, estimate_id, start_utc)
    qualify count(*) over instant > 1 and max(value_w_m2) over instant > 0
{% endmacro %}

{# The samples that a rule of the settings excludes. A rule about the clock spares daily values. #}
{% macro exclusion_failures(samples, rules) %}
    with
        ruled as (
            select
                *,
                epoch({{ local_time("start_utc") }}::time) as from_s,
                {{ local_time("start_utc") }}::date as date
            from {{ samples }}
            inner join {{ rules }} using (stream_id)
        ),
        timed as (
            select
                *,
                from_s < epoch(before) as is_before,
                from_s + greatest(length_s, 1) > epoch(after) as is_after
            from ruled
        )
    select stream_id, start_utc, {{ qc_bit("exclusion") }} as outcomes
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
