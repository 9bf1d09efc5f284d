-- One row per fault that a site's records show by themselves, unless another silences it.
{{ partitioned_by(ref("int_site_builds"), reads="days") }}
{% set checks = [
    ref("int_check_place"),
    ref("int_check_clock"),
    ref("int_check_beam"),
    ref("int_check_swaps"),
    ref("int_check_night"),
    ref("int_check_units"),
    ref("int_check_dead"),
    ref("int_check_repeats"),
    ref("int_check_weather"),
] %}
select *
from {{ standing_faults(checks, ref("fault_kinds"), ref("int_sites")) }}
