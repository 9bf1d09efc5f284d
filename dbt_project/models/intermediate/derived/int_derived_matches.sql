-- One row per derived estimate and the ground series that it is validated against.
{{ partitioned_by("int_derived_builds") }}
{{ matches_of("derived") }}
where not ends_with(product, '_filled')
