-- One row per sentence on a splice.
{{ config(materialized="ephemeral") }}
with
    rivals as (
        select splice, site_id, variable, method as rival, rmse_w_m2 as rival_rmse_w_m2
        from {{ ref("splice_scores") }}
        where holdout = 'year' and method != 'none'
        qualify
            row_number() over (
                partition by splice, site_id, variable order by round(rmse_w_m2, 6), method
            )
            = 1
    )
select
    site_id,
    5 as position,
    'splice' as topic,
    splice as product,
    format(
        'Mapping {} onto {} takes held-out RMSE from {:.1f} to {:.1f} W/m2 ({}).',
        source,
        reference,
        raw_rmse_w_m2,
        rmse_w_m2,
        variable
    ) || if(
        has_worse_seam,
        format(
            ' But the step at the seam grows from {:+.1f} to {:+.1f} W/m2.',
            raw_step_w_m2,
            step_w_m2
        ),
        ''
    )
    || if(
        rival_rmse_w_m2 < 0.9 * rmse_w_m2 - 0.1,
        format(' With method = "{}" the RMSE would be {:.1f}.', rival, rival_rmse_w_m2),
        ''
    ) as message
from {{ ref("splices") }}
left join rivals using (splice, site_id, variable)
union all
select
    null,
    5,
    'splice',
    splice,
    format(
        'Mapping the grid {} onto {} takes held-out RMSE from {:.1f} to {:.1f} W/m2 ({}, {:,} cells).',
        source,
        reference,
        sqrt(sum(n * rmse_w_m2 ^ 2) filter (method = 'none') / sum(n) filter (method = 'none')),
        sqrt(sum(n * rmse_w_m2 ^ 2) filter (method != 'none') / sum(n) filter (method != 'none')),
        variable,
        count(*) filter (method = 'none')
    )
from {{ ref("grid_splice_scores") }}
where holdout = 'year'
group by splice, variable, source, reference
