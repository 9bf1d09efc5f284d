-- One row per sentence on a correction.
{{ config(materialized="ephemeral") }}
select
    site_id,
    4 as position,
    'correction' as topic,
    product,
    if(
        chosen.method = 'none',
        (
            select explanation
            from {{ ref("corrections") }} as made
            where (made.site_id, made.product) = (chosen.site_id, chosen.product)
        ),
        format(
            '{}_corrected cuts held-out RMSE from {:.1f} to {:.1f} W/m2 (method {}); its bias is {:+.1f}%.',
            product,
            raw.rmse_w_m2,
            chosen.rmse_w_m2,
            chosen.method,
            round(chosen.mbe_pct, 1) + 0
        )
    ) as message
from
    (
        from {{ ref("correction_scores") }}
        where is_selected and holdout != 'none' and method != 'calibrated'
    ) as chosen
inner join
    (from {{ ref("correction_scores") }} where method = 'none') as raw using (
        site_id, product, variable, reference, holdout
    )
union all
select site_id, 4, 'correction', product, format('{}_corrected is {}', product, explanation)
from {{ ref("corrections") }}
where method is not null and reference is null
