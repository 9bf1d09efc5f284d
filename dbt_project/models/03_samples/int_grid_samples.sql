-- One row per site and grid image: the inverse-distance mean of those of its four cells that have
-- a sound value. Where none has a sound GHI, it takes the clearness of their filled values.
{{ partitioned_by(ref("int_site_builds")) }}
with
    weights as (from {{ in_batch(ref("int_grid_weights")) }}),
    given as (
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
    intervals as (select *, {{ grid_interval() }} from given),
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
    sound_cells as (
        select
            site_id,
            layer_id,
            stamp,
            variable,
            any_value(weight) as weight,
            arg_max(value, rank) as value
        from sound unpivot (value for variable in (ghi, dni, dhi, lwd, ghi_clear, lwd_clear))
        group by site_id, layer_id, stamp, variable, lat_e4, lon_e4
    ),
    -- Rounded, so that the order of the sum cannot tell equal images apart.
    readings as materialized(
        select site_id, segment_id, stamp, round(sum(weight * value) / sum(weight), 9) as value_w_m2
        from sound_cells
        inner join {{ ref("int_grid_segments") }} using (site_id, layer_id, variable)
        group by all
    ),
    expected as (
        select
            *,
            unnest(
                generate_series(
                    first_stamp,
                    last_stamp,
                    if(resolution = 'month', to_months(1), to_seconds(coalesce(step_s, 86400)))
                )
            ) as stamp
        from {{ in_batch(ref("int_grid_segments")) }}
        where variable = 'ghi'
    ),
    gaps as materialized(
        select
            site_id,
            segment_id,
            layer_id,
            stamp,
            resolution,
            {{ grid_interval() }},
            if(
                resolution = 'sample',
                date_trunc('hour', start_utc + to_seconds(length_s / 2)),
                stamp
            ) as cell_stamp,
            sin_lat,
            cos_lat,
            sin_lon,
            cos_lon
        from expected
        anti join readings using (segment_id, stamp)
        inner join {{ ref("int_sites") }} using (site_id)
    ),
    cells as (
        select distinct site_id, layer_id, partition_id, lat_e4, lon_e4, weight
        from weights
        inner join
            (from {{ ref("stg_grid_segments") }} where is_finest) using (segment_id, layer_id)
        where layer_id in (select layer_id from gaps)
    ),
    filled as (
        select
            site_id,
            layer_id,
            stamp as cell_stamp,
            weighted_avg(cell.ghi::double, weight) as ghi,
            weighted_avg(cell.ghi::double / nullif(cell.toa_w_m2, 0), weight) as k
        from {{ ref("int_grid_values") }} as cell
        inner join cells using (partition_id, lat_e4, lon_e4)
        group by all
    ),
    standing_in as (
        select
            site_id,
            segment_id,
            stamp,
            case
                when resolution != 'sample' then ghi when toa_w_m2 = 0 then 0 else k * toa_w_m2
            end as value_w_m2
        from {{ sun_over("gaps") }}
        left join filled using (site_id, layer_id, cell_stamp)
    )
select *, false as is_filled
from readings
union all
select site_id, segment_id, stamp, round(value_w_m2, 9), value_w_m2 > 0
from standing_in
where value_w_m2 is not null
