-- One row per source estimate and the ground series that it is validated against.
{{ partitioned_by(ref("int_site_builds"), reads="days") }}
with
    estimates as (select * from {{ in_batch(ref("int_source_series")) }} where kind != 'ground')
    {{ matches_of("estimates", ref("int_references")) }}
