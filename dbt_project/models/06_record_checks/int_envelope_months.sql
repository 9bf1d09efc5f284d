-- One row per ground GHI series and testable month, saying whether its cloudless days are off the
-- clear sky. Judging cloudless days alone spares cloudy months; judging against the lower and the
-- higher of two models spares a model's own error; and a satellite that saw the same haze clears
-- the sensor.
{{ partitioned_by(ref("int_site_builds"), reads="sums") }}
with
    days as materialized(
        select *, {{ month_of("date") }} as month
        from {{ ref("int_cloudless_days") }}
        anti join {{ ref("int_failed_days") }} using (series_id, date)
    ),
    months as (
        select
            site_id,
            series_id,
            month,
            quantile_cont(
                noon_w_m2 / noon_toa_w_m2, {{ threshold("envelope.quantile") }}
            ) as envelope,
            arg_min(noon_toa_w_m2, abs(day(date) - 15.25)) as toa_w_m2,
            arg_min(noon_utc, abs(day(date) - 15.25)) as sample_utc
        from days
        group by all
        having count(*) >= {{ setting("qc.envelope_days") }}
    ),
    -- A month must be off both models; the second is slow, so it is asked last.
    off_default as materialized(
        select *, {{ envelope_side("clear_transmittance") }} as side
        from months
        inner join {{ ref("int_sites") }} using (site_id)
        where side != 0
    ),
    sided as materialized(
        select
            series_id,
            month,
            side,
            envelope,
            ineichen_ghi(sample_utc, 3600, latitude, longitude, elevation_m) / toa_w_m2 as ineichen
        from off_default
    ),
    off_both as (from sided where ineichen is null or {{ envelope_side("ineichen") }} = side),
    doubted as (from days semi join off_both using (series_id, month)),
    -- The days on which each of the site's estimates is asked what it saw.
    asked as (
        select distinct site_id, estimates.series_id, date
        from doubted
        inner join {{ in_batch(ref("int_sampled_series")) }} as estimates using (site_id)
        where variable = 'ghi' and kind != 'ground'
    ),
    hours as (
        select site_id, site_key, series_id, start_utc, date, value_w_m2
        from {{ in_batch(ref("int_hours_tested"), "site_key") }}
        inner join asked using (series_id, date)
        anti join {{ ref("int_failed_days") }} using (site_id, series_id, date)
        where failed = 0 and not is_night
    ),
    given as (
        select site_id, date, value_w_m2
        from {{ in_batch(ref("int_samples_tested"), "site_key") }}
        inner join asked using (series_id, date)
        semi join (from {{ ref("int_streams") }} where resolution = 'day') using (stream_id)
        anti join {{ ref("int_failed_days") }} using (series_id, date)
        where failed = 0
    ),
    witnesses as (
        select site_id, date, sum(value_w_m2) / sum(toa_w_m2) as clearness
        from
            {{
                with_sun(
                    "hours",
                    ref("int_sites"),
                    ref("int_ephemeris"),
                    above=threshold("envelope.high_sun"),
                )
            }}
        group by site_id, series_id, date
        union all
        select site_id, date, value_w_m2 / nullif(toa_w_m2, 0)
        from {{ in_batch(ref("int_site_days")) }}
        inner join given using (site_id, date)
    ),
    cleared as (
        select series_id, month
        from
            (
                select
                    series_id,
                    month,
                    doubted.clearness / nullif(median(witnesses.clearness), 0) as ratio
                from witnesses
                inner join doubted using (site_id, date)
                group by series_id, month, date, doubted.clearness
            )
        group by all
        having abs(median(ratio) - 1) < {{ setting("qc.envelope_low") }}
    ),
    judged as (
        select site_id, series_id, month, coalesce(side, 0) as side
        from months
        left join
            (from off_both anti join cleared using (series_id, month)) using (series_id, month)
    ),
    faults as (
        select
            site_id,
            series_id,
            'off_envelope' as code,
            min(month) as from_date,
            last_day(max(month)) as to_date
        from
            {{
                numbered_runs(
                    "judged", "series_id", "month", ends="side != lag(side) over previous"
                )
            }}
        where side != 0
        group by site_id, series_id, side, run
        having count(*) >= {{ setting("qc.envelope_months") }}
    ),
    -- Cloudy months amid a fault share it.
    off as (
        select
            site_id,
            series_id,
            unnest(generate_series(from_date, to_date, interval 1 month))::date as month,
            from_date,
            to_date,
            {{ is_dismissed() }} as is_dismissed
        from faults
        inner join {{ ref("int_sampled_series") }} using (site_id, series_id)
        inner join {{ ref("int_sites") }} using (site_id)
    )
select site_id, series_id, month, is_dismissed is false as is_off_envelope, from_date, to_date
from judged
full join off using (site_id, series_id, month)
where {{ is_run("'envelope'") }}
