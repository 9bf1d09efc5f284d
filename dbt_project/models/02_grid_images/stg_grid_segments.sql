-- One row per run of grid images.
with
    segments as (
        select
            segments.*,
            files.rank,
            files.path,
            {{ month_of("first_stamp") }} as month,
            product || ' ' || strftime(first_stamp, '%Y-%m') as partition_id,
            hash(partition_id, resolution, step_s, phase_s, is_snapshot) as layer_id,
            list_position(['sample', 'day', 'month'], resolution) as coarseness
        from {{ source("raw", "grid_segments") }} as segments
        inner join {{ ref("stg_files") }} as files using (file_id)
    ),
    clashes as (
        select distinct first.segment_id
        from segments as first
        inner join
            segments as second
            on first.layer_id = second.layer_id
            and first.segment_id != second.segment_id
            and first.first_stamp <= second.last_stamp
            and second.first_stamp <= first.last_stamp
            and first.lats_e4[1] <= second.lats_e4[-1]
            and second.lats_e4[1] <= first.lats_e4[-1]
            and first.lons_e4[1] <= second.lons_e4[-1]
            and second.lons_e4[1] <= first.lons_e4[-1]
    )
select
    *,
    segment_id in (from clashes) as has_overlap,
    coarseness
    = min(coarseness) filter (list_contains(variables, 'ghi')) over (partition by partition_id)
    is true as is_finest
from segments
