-- One row per day of each derived series that has any value.
{{ partitioned_by("int_derived_builds") }}
{{ days_of("derived", "(from " ~ ref("int_derived_periods") ~ " where resolution = 'day')") }}
