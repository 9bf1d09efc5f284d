-- One row per site, variable and month of a grid, shaped like the segments of files, which outrank
-- it.
with
    members as (
        select distinct
            site_id, segments.* exclude (lats_e4, lons_e4), unnest(variables) as variable
        from (select distinct site_id, segment_id from {{ ref("int_grid_weights") }})
        inner join {{ ref("stg_grid_segments") }} as segments using (segment_id)
    )
select
    -1 - (hash(site_id, layer_id, variable) >> 2)::bigint as segment_id,
    layer_id,
    site_id,
    product,
    variable,
    resolution,
    step_s,
    phase_s,
    is_snapshot,
    arg_max(kind, rank) as kind,
    resolution != 'sample' as is_site_time,
    false as is_typical_year,
    min(first_stamp) as first_stamp,
    max(last_stamp) as last_stamp,
    (1 + (epoch(max(last_stamp)) - epoch(min(first_stamp))) / coalesce(step_s, 86400))::bigint
    as n_samples,
    0 as rank,
    hash(
        list((checksum, variables, build_key) order by members.rank, members.segment_id)
    ) as grid_key
from members
left join (select partition_id, build_key from {{ ref("int_grid_builds") }}) using (partition_id)
semi join {{ ref("variables") }} using (variable)
group by layer_id, site_id, product, variable, resolution, step_s, phase_s, is_snapshot
