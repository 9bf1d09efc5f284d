-- One row per site and distinct state of the sky that its reports give.
{{ partitioned_by(ref("int_site_builds"), reads="sums") }}
select distinct site_key, state_id, layers, stated_ceiling, total_tenths, opaque_tenths
from {{ ref("int_reports") }}
