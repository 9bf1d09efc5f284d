-- One row per month of each source series that has any value; `value_w_m2` is NULL unless the
-- month is complete.
{{ partitioned_by("int_site_builds") }}
{{
    months_of(
        in_batch("int_source_days"),
        in_batch("int_source_borrowed_days"),
        "(from " ~ ref("int_given_periods") ~ " where resolution = 'month')",
    )
}}
