-- One row per sentence on a splice.
{{ config(materialized="ephemeral") }}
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
    ) as message
from {{ ref("splices") }}
