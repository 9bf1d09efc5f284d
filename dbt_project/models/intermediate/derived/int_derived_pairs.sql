-- One row per match of a derived series and hour that counts.
{{ partitioned_by("int_derived_builds") }} {{ pairs_of("derived") }}
