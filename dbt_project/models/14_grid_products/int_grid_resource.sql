-- One row per cell and calendar month that has enough years, with NASA SSE's parameters.
{{ partitioned_by(ref("int_grid_year_builds")) }}
with
    months as (
        select
            own.partition_id,
            months.* exclude (partition_id),
            {{ cell_place() }},
            {{ cell_offset_s() }} / 3600 as utc_offset_h
        from {{ ref("int_grid_months") }} as months
        inner join
            (
                select partition_id, unnest(draws_on) as source_id
                from {{ in_batch(ref("int_grid_year_builds"), "partition_id") }}
            ) as own
            on months.partition_id = source_id
    )
    {{ resource_of("months", "partition_id, product, latitude, longitude") }}
