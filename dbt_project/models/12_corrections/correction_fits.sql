-- One row per match and method, with the parameters fitted on everything.
select site_id, product, variable, reference, method, resolution, parameters
from {{ ref("int_fits") }}
where holdout = 'none'
