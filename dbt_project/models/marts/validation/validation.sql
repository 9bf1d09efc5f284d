-- One row per estimate, ground series, resolution and subset.
{{ partitioned_by("int_site_builds") }}
-- int_derived_scores adds the rows of derived series, so that `--select +validation` fits nothing.
{{ scores_of("source") }}
