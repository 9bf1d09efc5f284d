-- One row per month of each derived series that has any value.
{{ partitioned_by("int_derived_builds") }}
{{
    months_of(
        in_batch("int_derived_days"),
        in_batch("int_derived_borrowed_days"),
        "(from " ~ ref("int_derived_periods") ~ " where resolution = 'month')",
    )
}}
