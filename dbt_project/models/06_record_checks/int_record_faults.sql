-- One row per fault that a site's daily sums show before QC, unless another silences it.
{{ partitioned_by(ref("int_site_builds"), reads="days") }}
{% set checks = [
    ref("int_check_place"),
    ref("int_check_clock"),
    ref("int_check_swaps"),
    ref("int_check_night"),
    ref("int_check_units"),
    ref("int_check_dead"),
    ref("int_check_repeats"),
] %}
select *
from {{ standing_faults(checks, ref("fault_kinds")) }}
