-- One row per ground GHI series and day that is smooth enough to be cloudless, with its level at
-- noon and its ratio to the site's estimates.
{{ config(materialized="replaced_view", access="private") }}
with
    series as (
        select site_id, site_key, series_id, kind = 'ground' as is_ground
        from {{ in_batch(ref("int_sampled_series")) }}
        where variable = 'ghi'
        qualify bool_or(is_ground) over (partition by site_id)
    ),
    hours as (
        select site_key, series_id, start_utc, date, value_w_m2
        from {{ in_batch(ref("int_hours_tested"), "site_key") }}
        semi join series using (series_id)
        where failed = 0 and not is_night
    ),
    sums as (
        select
            series_id,
            date,
            sum(value_w_m2) / sum(toa_w_m2) as clearness,
            -- The power takes out a clear sky's own fall towards the horizon.
            stddev_samp(value_w_m2 / toa_w_m2 / sqrt(sqrt(sqrt(cos_zenith))))
            / nullif(avg(value_w_m2 / toa_w_m2), 0) as roughness,
            count(*) as n_hours,
            arg_max(start_utc, cos_zenith) as noon_utc,
            arg_max(value_w_m2, cos_zenith) as noon_w_m2,
            max(toa_w_m2) as noon_toa_w_m2
        from {{ with_sun("hours", ref("int_sites"), ref("int_ephemeris"), above=0.3) }}
        group by all
    ),
    days as (
        select *
        from sums
        inner join series using (series_id)
        anti join {{ ref("int_failed_days") }} using (series_id, date)
    ),
    witnesses as (
        select site_id, date, clearness
        from days
        where not is_ground
        union all
        select site_id, date, value_w_m2 / nullif(toa_w_m2, 0)
        from {{ in_batch(ref("int_site_days")) }}
        inner join {{ ref("int_given_periods") }} using (site_id, date)
        semi join (from series where not is_ground) using (series_id)
        where resolution = 'day'
    )
select
    site_id,
    series_id,
    date,
    noon_utc,
    noon_w_m2,
    noon_toa_w_m2,
    days.clearness / nullif(median(witnesses.clearness), 0) as to_witness
from witnesses
right join
    (
        from days
        where
            is_ground
            and n_hours >= 4
            and roughness < {{ setting("qc.envelope_roughness") }}
            and clearness > 0.25
    ) as days using (site_id, date)
group by site_id, series_id, date, noon_utc, noon_w_m2, noon_toa_w_m2, days.clearness
