-- One row per source estimate and the ground series that it is validated against.
{{ partitioned_by(ref("int_site_builds"), reads="days") }}
with
    estimates as (from {{ in_batch(ref("int_source_series")) }} where kind != 'ground')
    {{ matches_of("estimates", ref("int_site_links"), ref("int_sampled_series")) }}
