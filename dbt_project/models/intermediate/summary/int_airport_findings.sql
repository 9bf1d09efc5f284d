-- One row per sentence on an airport model's calibration.
{{ config(materialized="ephemeral") }}
select
    site_id,
    4 as position,
    'correction' as topic,
    product,
    format(
        '{}_calibrated cuts held-out RMSE from {:.1f} to {:.1f} W/m2 (daily MAE {:.1f}%); its bias is {:+.1f}%.',
        product,
        raw.rmse_w_m2,
        chosen.rmse_w_m2,
        chosen.mae_pct,
        round(chosen.mbe_pct, 1) + 0
    ) as message
from
    (
        from {{ ref("correction_scores") }} where method = 'calibrated' and holdout != 'none'
    ) as chosen
inner join
    (from {{ ref("correction_scores") }} where method = 'none') as raw using (
        site_id, product, variable, reference, holdout
    )
