-- One row per sentence on a correction or a fusion.
{{ config(materialized="ephemeral") }}
with
    scores as (select * from {{ ref("correction_scores") }} where holdout != 'none'),
    sentences as (
        select
            site_id,
            product,
            format(
                '{} cuts {} from {:.1f} to {:.1f} W/m2 ({}); its bias is {:+.1f}%, and KSI goes from {:.1f} to {:.1f} W/m2.',
                if(product = 'fused' and fusions.has_won, product, product || '_corrected'),
                if(variable = 'dni', 'the held-out RMSE of DNI', 'held-out RMSE'),
                raw.rmse_w_m2,
                chosen.rmse_w_m2,
                if(
                    product = 'fused' and fusions.has_won,
                    array_to_string(inputs, ' with '),
                    'method ' || chosen.method
                ),
                round(chosen.mbe_pct, 1) + 0,
                raw.ksi_w_m2,
                chosen.ksi_w_m2
            ) as message
        from (from scores where is_selected) as chosen
        inner join
            (from scores where method = 'none') as raw using (
                site_id, product, variable, reference, holdout
            )
        left join {{ ref("int_fusions") }} as fusions using (site_id)
        where variable != 'dhi' and chosen.method not in ('none', 'closure', 'calibrated')
        union all
        select
            site_id,
            product,
            if(reference is null, format('{}_corrected is {}', product, explanation), explanation)
        from {{ ref("corrections") }}
        where method = 'none' or (method is not null and reference is null)
        union all
        select
            site_id,
            members[1],
            format(
                '{} are not fused: {}.',
                array_to_string(members, ' and '),
                if(
                    holdout is null,
                    'they share too few hours with ' || reference,
                    format(
                        'on held-out {}s, one fit on them together was no clear gain on {}_corrected',
                        holdout,
                        members[1]
                    )
                )
            )
        from {{ ref("int_fusions") }}
        where not has_won
    )
select site_id, 4 as position, 'correction' as topic, product, message
from sentences
