-- One row per sentence on an airport model's calibration.
{{ config(materialized="ephemeral") }}
with
    scores as (select * from {{ ref("int_calibration_scores") }} where holdout != 'none'),
    pooled as (
        select site_id, weighted_avg(mae_pct, n_hours) as mae_pct
        from {{ ref("int_calibrations") }}
        where basis = 'pool'
        group by site_id
    )
select
    site_id,
    4 as position,
    'correction' as topic,
    'meyers_dale' as product,
    coalesce(
        format(
            'Against {}, meyers_dale_calibrated takes held-out RMSE from {:.1f} to {:.1f} W/m2 (daily MAE {:.1f}%); its bias is {:+.1f}%.',
            teacher,
            raw.rmse_w_m2,
            chosen.rmse_w_m2,
            chosen.mae_pct,
            round(chosen.mbe_pct, 1) + 0
        ),
        format(
            'meyers_dale_calibrated takes {}, whose daily MAE is {:.1f}% at those that it never saw.',
            teacher,
            pooled.mae_pct
        )
    ) as message
from {{ ref("int_calibrated_airports") }}
left join (from scores where method = 'calibrated') as chosen using (site_id)
left join (from scores where method = 'none') as raw using (site_id)
left join pooled using (site_id)
