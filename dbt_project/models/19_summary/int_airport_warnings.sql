-- One row per airport whose model lacks snow cover where it freezes, or lacks a calibration, and
-- per
-- era that is only tied to another.
{{ config(materialized="replaced_view", access="private") }}
with
    days as (
        select site_key, date, avg(coalesce(temperature_c, dew_point_c)) < 0 as is_freezing
        from {{ ref("int_airport_skies") }}
        group by all
    ),
    snow as (
        select
            site_id,
            count(*) as n_days,
            count(*) filter (snow_fallback = 'snow_unknown') as n_unknown,
            count(*) filter (snow_fallback = 'snow_unknown' and is_freezing) as n_freezing
        from days
        inner join {{ ref("int_snow_days") }} using (site_key, date)
        group by all
    )
select
    'snow' as topic,
    site_id,
    'meyers_dale' as product,
    format(
        'Snow cover is unknown on {:.0f}% of days, {:,} of them freezing. The ground is taken as bare, so cloudy days over snow read low.',
        100 * n_unknown / n_days,
        n_freezing
    ) as message,
    format(
        'Add a GHCN-Daily file with snow depth from a station within {:g} km.',
        {{ setting("meyers_dale.snow_km") }}::double
    ) as fix
from snow
where n_freezing >= 0.02 * n_days
union all
select
    'calibration',
    site_id,
    product,
    'The model is not calibrated here, and as printed it can read 8% high.',
    format(
        'Add {} days or more from a sound pyranometer within {:g} km, or from a daily satellite product at the airport (see sunhouse download).',
        {{ setting("meyers_dale.calibration_days") }},
        {{ setting("validation.neighbour_km") }}::double
    )
from {{ ref("int_source_series") }}
anti join {{ ref("int_calibrations") }} using (site_id)
where product = 'meyers_dale' and not is_typical_year
union all
select
    'calibration',
    site_id,
    'meyers_dale_calibrated',
    format(
        'No reference covers the reports of {} to {}, so their level is borrowed from another era. It may be 3% off or more, and a trend across the eras with it.',
        strftime(from_date, '%B %Y'),
        strftime(to_date, '%B %Y')
    ),
    format(
        'Extend the reference by {} days or more into that era.',
        {{ setting("meyers_dale.calibration_days") }}
    )
from {{ ref("int_calibrations") }}
-- A few stray months move no trend.
where is_tied and n_hours >= 2000
