-- One row per month of each source series that has any value; `value_w_m2` is NULL unless the
-- month is complete.
{{ partitioned_by(ref("int_site_builds"), reads="days") }}
{% set series, days = in_batch(ref("int_source_series")), in_batch(ref("int_source_days")) %}
{{
    months_of(
        series,
        days,
        ref("int_partial_days"),
        ref("int_given_periods"),
        series,
        days,
        in_batch(ref("int_site_days")),
    )
}}
