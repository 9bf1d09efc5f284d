-- One row per cell and UTC day that should have values: within a file's mesh and period, and not
-- masked all month.
{{ config(materialized="replaced_view", access="private") }}
with
    segments as (from {{ in_batch(ref("stg_grid_segments"), "partition_id") }} where is_finest),
    present as (
        select distinct partition_id, lat_e4, lon_e4
        from {{ source("raw", "grid_values") }}
        inner join segments using (segment_id)
        where ghi is not null
    ),
    spans as (
        select
            partition_id,
            product,
            layer_id,
            resolution,
            step_s,
            phase_s,
            is_snapshot,
            lats_e4,
            lons_e4,
            unnest(
                generate_series(min(first_stamp)::date, max(last_stamp)::date, interval 1 day)
            ) as day
        from segments
        group by
            partition_id,
            product,
            layer_id,
            resolution,
            step_s,
            phase_s,
            is_snapshot,
            lats_e4,
            lons_e4
    ),
    meshes as (
        select distinct * exclude (lons_e4), unnest(lons_e4) as lon_e4
        from (select * exclude (lats_e4), unnest(lats_e4) as lat_e4 from spans)
    )
select *, {{ cell_offset_s() }} as utc_offset_s, {{ cell_terms() }}
from meshes
semi join present using (partition_id, lat_e4, lon_e4)
