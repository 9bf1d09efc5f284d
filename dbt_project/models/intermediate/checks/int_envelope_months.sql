-- One row per ground GHI series and testable month, saying whether its cloudless days are off the
-- clear sky. Judging cloudless days alone spares cloudy months; judging against the lower and the
-- higher of two models spares a model's own error; and a satellite that saw the same haze clears
-- the sensor.
{{ partitioned_by(ref("int_site_builds"), reads="sums") }}
with
    months as (
        select
            site_id,
            series_id,
            {{ month_of("date") }} as month,
            quantile_cont(noon_w_m2 / noon_toa_w_m2, 0.75) as envelope,
            median(to_witness) as to_witness,
            arg_min(noon_toa_w_m2, abs(day(date) - 15.25)) as toa_w_m2,
            arg_min(noon_utc, abs(day(date) - 15.25)) as sample_utc
        from {{ ref("int_cloudless_days") }}
        group by all
        having count(*) >= {{ setting("qc.envelope_days") }}
    ),
    judged as (
        select
            site_id,
            series_id,
            month,
            ineichen_ghi(sample_utc, 3600, latitude, longitude, elevation_m) / toa_w_m2 as ineichen,
            case
                when abs(to_witness - 1) < {{ setting("qc.envelope_low") }}
                then 0
                when
                    envelope
                    < (1 - {{ setting("qc.envelope_low") }}) * least(ineichen, clear_transmittance)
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
            site_id,
            series_id,
            unnest(generate_series(min(month), max(month), interval 1 month))::date as month
        from runs
        where side != 0
        group by site_id, series_id, side, run
        having count(*) >= {{ setting("qc.envelope_months") }}
    )
select site_id, series_id, month, bool_or(is_off) as is_off_envelope
from
    (
        select site_id, series_id, month, false as is_off
        from judged
        union all
        select *, true
        from faults
    )
where {{ is_run("'envelope'") }}
group by all
