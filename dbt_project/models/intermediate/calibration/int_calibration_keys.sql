-- One row per era of each calibrated airport, with what its series is made from, for the build key.
{{ config(materialized="replaced_view") }}
select site_id, era, fit_era, basis, reference_id, parameters
from {{ ref("int_calibrations") }}
