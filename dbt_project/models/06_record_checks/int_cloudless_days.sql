-- One row per ground GHI series and day that is smooth enough to be cloudless, with its clearness
-- and its level at noon.
{{ config(materialized="replaced_view", access="private") }}
with
    stations as (
        select site_id, series_id
        from {{ in_batch(ref("int_sampled_series")) }}
        where variable = 'ghi' and kind = 'ground'
    ),
    hours as (
        select site_key, series_id, start_utc, date, value_w_m2
        from {{ in_batch(ref("int_hours_tested"), "site_key") }}
        semi join stations using (series_id)
        where failed = 0 and not is_night
    ),
    days as (
        select
            series_id,
            date,
            sum(value_w_m2) / sum(toa_w_m2) as clearness,
            arg_max(start_utc, cos_zenith) as noon_utc,
            arg_max(value_w_m2, cos_zenith) as noon_w_m2,
            max(toa_w_m2) as noon_toa_w_m2
        from
            {{
                with_sun(
                    "hours",
                    ref("int_sites"),
                    ref("int_ephemeris"),
                    above=threshold("envelope.high_sun"),
                )
            }}
        group by all
        having
            count(*) >= {{ threshold("envelope.fewest_hours") }}
            and clearness > {{ threshold("envelope.least_clearness") }}
            -- The power takes out a clear sky's own fall towards the horizon.
            and stddev_samp(value_w_m2 / toa_w_m2 / sqrt(sqrt(sqrt(cos_zenith))))
            / nullif(avg(value_w_m2 / toa_w_m2), 0)
            < {{ setting("qc.envelope_roughness") }}
    )
select *
from days
inner join stations using (series_id)
