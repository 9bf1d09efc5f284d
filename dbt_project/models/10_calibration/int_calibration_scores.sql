-- One row per airport with a reference, method and kind of holdout, as `correction_scores` has it.
with
    trials as (
        select
            site_id,
            reference,
            reference_site_id,
            reference_w_m2,
            unnest(['none', 'none', 'calibrated', 'calibrated']) as method,
            unnest(['none', holdout, 'none', holdout]) as kept_out,
            unnest([estimate_w_m2, estimate_w_m2, fitted_w_m2, held_out_w_m2]) as estimate
        from {{ ref("int_era_days") }}
        where held_out_w_m2 is not null
    ),
    sums as (
        select
            site_id,
            reference,
            reference_site_id,
            method,
            kept_out,
            {{ error_sums("estimate", "reference_w_m2") }},
            distribution_gap(list(estimate), list(reference_w_m2)).ksi as ksi_w_m2
        from trials
        group by site_id, reference, reference_site_id, method, kept_out
    )
select
    site_id,
    'meyers_dale' as product,
    'ghi' as variable,
    reference,
    reference_site_id,
    method,
    kept_out as holdout,
    'daily' as resolution,
    {{ error_metrics() }},
    method = 'calibrated' as is_selected,
    any_value(ksi_w_m2) as ksi_w_m2
from sums
group by site_id, reference, reference_site_id, method, kept_out
