{#
    For each ground GHI series and testable month, whether its cloudless days are off the clear sky.
    Reads the CTE `hours`. Judging cloudless days alone spares cloudy months; judging against the
    lower and the higher of two models spares a model's own error; and a satellite that saw the same
    haze clears the sensor.
#}
{% macro envelope_months() %}
    with
        sun as (
            select site_id, start_utc, date, cos_zenith, toa_w_m2
            from {{ in_batch("int_site_hours") }}
            where cos_zenith > 0.3
        ),
        days as (
            select
                site_id,
                series_id,
                is_ground,
                date,
                sum(value_w_m2) / sum(toa_w_m2) as clearness,
                -- The power takes out a clear sky's own fall towards the horizon.
                stddev_samp(value_w_m2 / toa_w_m2 / sqrt(sqrt(sqrt(cos_zenith))))
                / nullif(avg(value_w_m2 / toa_w_m2), 0) as roughness,
                count(*) as n_hours,
                arg_max(start_utc, cos_zenith) as noon_utc,
                arg_max(value_w_m2, cos_zenith) as noon_w_m2,
                max(toa_w_m2) as noon_toa_w_m2
            from hours
            inner join sun using (site_id, start_utc)
            where is_ghi and failed = 0 and day_test is null
            group by all
        ),
        witnesses as (
            select site_id, date, clearness
            from days
            where not is_ground
            union all
            select site_id, date, value_w_m2 / nullif(toa_w_m2, 0)
            from {{ ref("int_given_periods") }}
            inner join {{ in_batch("int_site_days") }} using (site_id, date)
            semi join
                (
                    from {{ ref("int_sampled_series") }} where kind != 'ground' and variable = 'ghi'
                ) using (series_id)
            where resolution = 'day'
        ),
        cloudless as (
            select days.*, days.clearness / nullif(seen.clearness, 0) as to_witness
            from days
            left join
                (
                    select site_id, date, median(clearness) as clearness from witnesses group by all
                ) as seen using (site_id, date)
            where
                is_ground
                and n_hours >= 4
                and roughness < {{ setting("qc.envelope_roughness") }}
                and days.clearness > 0.25
        ),
        months as (
            select
                site_id,
                series_id,
                {{ month_of("date") }} as month,
                quantile_cont(noon_w_m2 / noon_toa_w_m2, 0.75) as envelope,
                median(to_witness) as to_witness,
                arg_min(noon_toa_w_m2, abs(day(date) - 15.25)) as toa_w_m2,
                arg_min(cloudless.noon_utc, abs(day(date) - 15.25)) as sample_utc
            from cloudless
            group by all
            having count(*) >= {{ setting("qc.envelope_days") }}
        ),
        judged as (
            select
                series_id,
                month,
                ineichen_ghi(sample_utc, 3600, latitude, longitude, elevation_m)
                / toa_w_m2 as ineichen,
                case
                    when abs(to_witness - 1) < {{ setting("qc.envelope_low") }}
                    then 0
                    when
                        envelope
                        < (1 - {{ setting("qc.envelope_low") }})
                        * least(ineichen, clear_transmittance)
                    then -1
                    when
                        envelope
                        > (1 + {{ setting("qc.envelope_high") }})
                        * greatest(ineichen, clear_transmittance)
                    then 1
                    else 0
                end as side
            from months
            inner join {{ ref("int_sites") }} using (site_id)
        ),
        runs as (
            select
                *,
                row_number() over (partition by series_id order by month)
                - row_number() over (partition by series_id, side order by month) as run
            from judged
        ),
        faults as (
            -- Cloudy months amid a fault share it.
            select
                series_id,
                unnest(generate_series(min(month), max(month), interval 1 month))::date as month
            from runs
            where side != 0
            group by series_id, side, run
            having count(*) >= {{ setting("qc.envelope_months") }}
        )
    select series_id, month, bool_or(is_off) as is_off_envelope
    from
        (
            select series_id, month, false as is_off
            from judged
            union all
            select *, true
            from faults
        )
    where {{ is_run("'envelope'") }}
    group by all
{% endmacro %}
