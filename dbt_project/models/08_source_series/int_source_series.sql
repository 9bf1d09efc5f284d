-- One row per source series: those from files and grids, and those modelled from airport reports.
{{ partitioned_by(ref("int_site_builds"), reads="days") }}
select *, false as is_airport_model, false as is_trial, null::ubigint as fit_reference_id
from {{ in_batch(ref("int_sampled_series")) }}
union all by name
select *
from {{ ref("int_airport_series") }}
