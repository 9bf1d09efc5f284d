-- One row per GHI series whose brightest days are far from the clear sky, with the unit that would
-- explain it.
{{ partitioned_by(ref("int_site_builds"), reads="days") }}
select site_id, product, variable, peak_index, unit as likely_unit, is_daylight_mean
from {{ ref("int_level_fits") }}
inner join {{ ref("int_sampled_series") }} using (site_id, series_id)
anti join {{ ref("int_unit_changes") }} using (series_id)
anti join {{ ref("int_dead_spans") }} using (series_id)
anti join {{ ref("int_swaps") }} using (site_id, product)
where {{ is_in_batch() }} and is_whole
