-- One row per match, method and kind of holdout.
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
    errors as (
        select *
        from {{ ref("int_fit_errors") }}
        union all by name
        select *
        from {{ ref("int_pooled_errors") }}
        union all by name
        select match_id, holdout, method, {{ error_sums("estimate", "reference_w_m2") }}
        from
            (
                select
                    *,
                    unnest(['none', 'calibrated']) as method,
                    unnest([estimate_w_m2, calibrated_w_m2]) as estimate
                from calibrated
            )
        group by all
    ),
    scores as (
        select match_id, method, holdout, {{ error_metrics() }}
        from errors
        group by match_id, method, holdout
    )
select
    matches.site_id,
    matches.product,
    matches.variable,
    matches.reference,
    matches.reference_site_id,
    if(scores.method = 'pooled' and scores.holdout = 'site', 'polynomial', scores.method) as method,
    scores.holdout,
    if(fitted.resolution = 'hour', 'hourly', 'daily') as resolution,
    n,
    reference_mean_w_m2,
    mbe_w_m2,
    mae_w_m2,
    rmse_w_m2,
    mbe_pct,
    mae_pct,
    rmse_pct,
    scores.method = 'calibrated'
    or (scores.method = chosen.method and (scores.holdout != 'site' or chosen.method = 'pooled'))
    is true as is_selected
from scores
inner join {{ ref("int_source_matches") }} as matches using (match_id)
left join {{ ref("int_fitted_matches") }} as fitted using (match_id)
left join {{ ref("corrections") }} as chosen using (match_id)
