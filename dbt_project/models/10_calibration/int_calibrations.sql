-- One row per era of each calibrated airport, with the fit that it takes: its own, the pool's, or
-- that of the nearest era that has either.
with
    eras as (
        select
            site_id,
            site_key,
            era,
            reporting,
            min(month) as from_date,
            last_day(max(month)) as to_date,
            sum(n_hours)::bigint as n_hours
        from {{ ref("int_airport_months") }}
        group by all
    ),
    folds as (
        select
            site_id,
            era,
            fold,
            basis,
            reference_id,
            reference_site_id,
            reference,
            holdout,
            list(distinct month(date)) as months,
            {{ error_sums("held_out_w_m2", "reference_w_m2") }}
        from {{ fitted_days(ref("int_era_fits"), ref("int_calibration_days"), "site_id") }}
        where held_out_w_m2 is not null
        group by all
    ),
    own as (
        select
            site_id,
            era,
            basis,
            reference_id,
            reference_site_id,
            reference,
            holdout,
            (basis = 'satellite')::double as satellite_share,
            len(list_distinct(flatten(list(months)))) as n_months,
            {{ error_metrics() }},
            sqrt(
                weighted_avg(({{ percent("sum_error", "sum_reference") }}) ^ 2, n_pairs)
            ) as spread_pct
        from folds
        group by site_id, era, basis, reference_id, reference_site_id, reference, holdout
    ),
    offered as (
        select site_id, site_key, month, era, reporting, parameters, lowest_ratio, highest_ratio
        from {{ ref("int_airport_months") }}
        anti join {{ ref("int_era_fits") }} using (site_id)
        inner join (from {{ ref("int_calibration_pools") }} where wins) using (reporting)
        qualify
            sum(n_hours) over (partition by site_id, era)
            >= {{ threshold("calibration.pooled_hours") }}
    ),
    -- Reports unlike any that the pool saw can throw it far off, so on a sample of days it must
    -- move the printed model about as much as it did at the other airports.
    pooled as (
        select site_id, era, reporting
        from (from {{ ref("int_calibration_hours") }} where day(date) % 10 = 5) as hours
        inner join offered on hours.site_key = offered.site_key and {{ month_of("date") }} = month
        group by site_id, era, reporting, lowest_ratio, highest_ratio
        having
            sum({{ calibrated_hour("parameters::float[]") }}) / sum(printed_w_m2)
            between lowest_ratio
            - {{ threshold("calibration.pooled_slack") }} and highest_ratio
            + {{ threshold("calibration.pooled_slack") }}
    ),
    fitted as (
        select own.*, parameters, low_parameters
        from own
        inner join {{ ref("int_era_fits") }} using (site_id, era)
        union all by name
        select
            site_id,
            era,
            'pool' as basis,
            'site' as holdout,
            pools.* exclude (reporting, wins, lowest_ratio, highest_ratio)
        from pooled
        inner join {{ ref("int_calibration_pools") }} as pools using (reporting)
    ),
    lenders as (
        select
            fitted.* exclude (era),
            era as fit_era,
            reporting as fit_reporting,
            from_date as fit_from,
            to_date as fit_to
        from fitted
        inner join eras using (site_id, era)
    )
select
    eras.*,
    lenders.* exclude (site_id, parameters, low_parameters, fit_reporting, fit_to),
    fit_reporting = 'no_layers' as fit_lacks_layers,
    era != fit_era as is_tied,
    reporting != fit_reporting as is_low_only,
    if(is_low_only, low_parameters, parameters)::float[] as parameters
from eras
inner join lenders using (site_id)
qualify
    row_number() over (
        partition by site_id, era
        order by
            is_tied, is_low_only, greatest(fit_from - to_date, from_date - fit_to), fit_era desc
    )
    = 1
