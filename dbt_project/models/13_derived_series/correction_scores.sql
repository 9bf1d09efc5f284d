-- One row per match, fusion or calibration, variable, method and kind of holdout.
select
    site_id,
    product,
    variable,
    reference,
    reference_site_id,
    if(method = 'pooled' and holdout = 'site', 'polynomial', method) as method,
    holdout,
    resolution,
    n,
    reference_mean_w_m2,
    columns('^(mbe|mae|rmse)_'),
    is_selected,
    ksi_w_m2
from {{ ref("int_scores") }}
where derivation in ('corrected', 'fused', 'calibrated')
