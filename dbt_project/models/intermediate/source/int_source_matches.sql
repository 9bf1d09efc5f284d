-- One row per source estimate and the ground series that it is validated against.
{{ partitioned_by("int_site_builds") }} {{ matches_of("source") }}
