-- One row per site and grid image: the inverse-distance mean of those of its four cells that have
-- a sound value. It is rounded, so that the order of the sum cannot tell equal images apart.
{{ config(materialized="ephemeral") }}
with
    weights as (select * from {{ in_batch(ref("int_grid_weights")) }}),
    readings as (
        select
            site_id,
            weights.layer_id,
            weight,
            resolution,
            step_s,
            is_snapshot,
            (rank, segment_id) as rank,
            cells.* exclude (file_id, segment_id),
            {{ cell_offset_s() }} as utc_offset_s,
            {{ cell_terms() }}
        from {{ source("raw", "grid_values") }} as cells
        inner join weights using (segment_id, lat_e4, lon_e4)
        inner join
            (
                select segment_id, resolution, step_s, is_snapshot, rank
                from {{ ref("stg_grid_segments") }}
            ) using (segment_id)
    ),
    intervals as (select *, {{ grid_interval() }} from readings),
    sound as (
        select
            site_id,
            layer_id,
            stamp,
            lat_e4,
            lon_e4,
            weight,
            rank,
            ghi,
            dni,
            dhi,
            lwd,
            ghi_clear,
            lwd_clear
        from {{ sun_over("intervals") }}
        anti join
            (
                select layer_id, start_utc as stamp
                from {{ ref("grid_images") }}
                where fault in ('blank', 'frozen', 'few_good_cells')
            ) using (layer_id, stamp)
        where coalesce({{ cell_fault() }}, 'missing') = 'missing'
    ),
    cells as (
        select
            site_id,
            layer_id,
            stamp,
            variable,
            any_value(weight) as weight,
            arg_max(value, rank) as value
        from sound unpivot (value for variable in (ghi, dni, dhi, lwd, ghi_clear, lwd_clear))
        group by site_id, layer_id, stamp, variable, lat_e4, lon_e4
    )
select site_id, segment_id, stamp, round(sum(weight * value) / sum(weight), 9) as value_w_m2
from cells
inner join {{ ref("int_grid_segments") }} using (site_id, layer_id, variable)
group by all
