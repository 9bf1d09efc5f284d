-- One row per estimate, source or derived, and the ground series that it is validated against.
{{ partitioned_by(ref("int_derived_builds"), reads="days") }}
with
    derived as (
        from {{ in_batch(ref("int_series")) }}
        -- A station's own record, filled or homogenised, is no estimate of it.
        where is_derived and fit_reference_id is distinct from source_id
    )
select *, false as is_derived
from {{ in_batch(ref("int_source_matches")) }}
union all
select *, true
from ({{ matches_of("derived", ref("int_site_links"), ref("int_sampled_series")) }})
