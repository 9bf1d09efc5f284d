-- One row per match and hour that counts.
{{ partitioned_by("int_site_builds") }} {{ pairs_of("source") }}
