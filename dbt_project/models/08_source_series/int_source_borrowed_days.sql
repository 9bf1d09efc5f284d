-- One row per day that a source series lacks and another series at its site can stand in for.
{{ partitioned_by(ref("int_site_builds"), reads="days") }}
{{
    borrowed_days(
        series=in_batch(ref("int_source_series")),
        days=in_batch(ref("int_source_days")),
        lenders=in_batch(ref("int_source_series")),
        lenders_days=in_batch(ref("int_source_days")),
        sun=in_batch(ref("int_site_days")),
    )
}}
