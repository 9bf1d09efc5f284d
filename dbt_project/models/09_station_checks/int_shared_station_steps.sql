-- One row per station whose step is climate, and so no fault of it. Faults are settled before any
-- series is derived, and `int_shared_shifts` only after.
with
    steps as (
        select {{ series_id() }} as series_id, series_id as compared_id, date, size_pct
        from {{ ref("int_station_steps") }}
    )
    {{ shared_steps("steps", ref("int_witness_months")) }}
