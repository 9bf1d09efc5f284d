-- One row per site and grid image. Where none of its four cells has a sound GHI, it takes the
-- clearness of their filled values.
{{ partitioned_by(ref("int_site_builds")) }}
with
    readings as materialized(select * from {{ ref("int_grid_readings") }}),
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
        from {{ in_batch(ref("int_grid_weights")) }}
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
