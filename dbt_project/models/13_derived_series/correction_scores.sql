-- One row per match or fusion, variable, method and kind of holdout.
with errors as (select *, site_id as reference_site_id from {{ ref("int_adapted_scores") }})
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
union all by name
select *
from {{ ref("int_calibration_scores") }}
