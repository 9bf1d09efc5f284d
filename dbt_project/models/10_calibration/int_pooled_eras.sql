-- One row per era of an airport without a reference that takes the pooled fit of its kind. Reports
-- unlike any that the pool saw can throw it far off, so it must move the printed model about as
-- much as it did at the other airports.
with
    eras as (
        select site_id, site_key, month, era, reporting, parameters, lowest_ratio, highest_ratio
        from {{ ref("int_airport_eras") }}
        anti join {{ ref("int_era_fits") }} using (site_id)
        inner join (from {{ ref("int_calibration_pools") }} where wins) using (reporting)
        -- A few weeks without high cloud do not show that a station cannot see it.
        qualify sum(n_hours) over (partition by site_id, era) >= 600
    ),
    trials as (
        select
            site_id,
            era,
            reporting,
            lowest_ratio,
            highest_ratio,
            sum({{ calibrated_hour("parameters::float[]") }}) / sum(printed_w_m2) as ratio
        from (from {{ ref("int_calibration_hours") }} where day(date) % 10 = 5) as hours
        inner join eras on hours.site_key = eras.site_key and {{ month_of("date") }} = month
        group by all
    )
select site_id, era, reporting
from trials
where ratio between lowest_ratio - 0.1 and highest_ratio + 0.1
