-- One row per day that a derived series lacks and another series at its site can stand in for.
{{ partitioned_by(ref("int_derived_builds"), reads="days", only_at=ref("int_derived_series")) }}
{{
    borrowed_days(
        series=in_batch(ref("int_derived_series")),
        days=in_batch(ref("int_derived_days")),
        lenders=in_batch(ref("int_source_series")),
        lenders_days=in_batch(ref("int_source_days")),
        sun=in_batch(ref("int_site_days")),
    )
}}
