-- One row per splice and variable, with the held-out bias across sites and its spread, before and
-- after.
{{ config(materialized="replaced_view") }}
select
    splice,
    variable,
    count(*) as n_sites,
    avg(raw_mbe_w_m2) as raw_mbe_w_m2,
    avg(mbe_w_m2) as mbe_w_m2,
    stddev_samp(splices.raw_mbe_w_m2) as raw_mbe_sd_w_m2,
    stddev_samp(splices.mbe_w_m2) as mbe_sd_w_m2,
    avg(raw_rmse_w_m2) as raw_rmse_w_m2,
    avg(rmse_w_m2) as rmse_w_m2
from {{ ref("splices") }} as splices
where status = 'fitted'
group by splice, variable
