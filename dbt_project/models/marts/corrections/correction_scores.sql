-- One row per match or fusion, variable, method and kind of holdout.
with
    calibrated as (
        select
            match_id,
            if(left_out = fold, holdout, 'none') as holdout,
            date,
            estimate_w_m2,
            reference_w_m2,
            sum(
                cloudless_w_m2
                * scale
                / 24
                * calibrated_transmittance(list_dot_product(terms::double[], parameters))
            ) as calibrated_w_m2
        from
            (
                select *, unnest([fold, {{ no_fold() }}]) as left_out
                from {{ ref("int_calibration_days") }}
            )
        inner join {{ ref("int_calibrations") }} using (site_id, match_id, left_out)
        inner join {{ ref("int_calibration_hours") }} using (site_key, date)
        group by all
    ),
    of_airports as (
        select
            match_id,
            holdout,
            method,
            {{ error_sums("estimate", "reference_w_m2") }},
            distribution_gap(list(estimate), list(reference_w_m2)).ksi as ksi_w_m2
        from
            (
                select
                    *,
                    unnest(['none', 'calibrated']) as method,
                    unnest([estimate_w_m2, calibrated_w_m2]) as estimate
                from calibrated
            )
        group by match_id, holdout, method
    ),
    errors as (
        select *, site_id as reference_site_id
        from {{ ref("int_adapted_scores") }}
        union all by name
        select *, 'day' as resolution, method = 'calibrated' as is_selected
        from of_airports
        inner join {{ ref("int_source_matches") }} using (match_id)
    )
select
    site_id,
    product,
    variable,
    reference,
    reference_site_id,
    if(errors.method = 'pooled' and holdout = 'site', 'polynomial', errors.method) as method,
    holdout,
    if(errors.resolution = 'hour', 'hourly', 'daily') as resolution,
    {{ error_metrics() }},
    is_selected,
    ksi_w_m2
from errors
group by
    site_id,
    product,
    variable,
    reference,
    reference_site_id,
    errors.method,
    holdout,
    errors.resolution,
    is_selected,
    ksi_w_m2
