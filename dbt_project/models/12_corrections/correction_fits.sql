-- One row per match and method, with the parameters fitted on everything.
select fits.site_id, product, fits.variable, reference, method, fits.resolution, parameters
from {{ ref("int_fits") }} as fits
inner join {{ ref("int_fitted_matches") }} using (match_id)
where fits.holdout = 'none'
