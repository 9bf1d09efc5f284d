-- One row per day of each source series that has any value; `value_w_m2` is NULL unless the day is
-- complete.
{{ partitioned_by("int_site_builds") }}
{{ days_of("source", "(from " ~ ref("int_given_periods") ~ " where resolution = 'day')") }}
