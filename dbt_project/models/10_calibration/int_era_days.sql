-- One row per day that an era's calibration learnt from, as fitted and as held out.
{{ config(materialized="replaced_view") }}
select *
from {{ fitted_days(ref("int_era_fits"), ref("int_calibration_days"), "site_id") }}
