-- One row per cell and image that should exist, by day or for a period, with its value, its sun
-- and its fault.
{{ config(materialized="replaced_view", access="private") }}
{% set variables = [
    "ghi",
    "dhi",
    "dni",
    "ghi_clear",
    "toa",
    "zenith",
    "clear_pixels",
    "cloudy_pixels",
] %}
{% set limit = cos_of(setting("grid.max_zenith_deg")) %}
with
    segments as (
        select segment_id, layer_id, rank, has_overlap
        from {{ in_batch(ref("stg_grid_segments"), "partition_id") }}
        where is_finest
    ),
    readings as (
        select layer_id, stamp, lat_e4, lon_e4, {{ variables | join(", ") }}
        from {{ source("raw", "grid_values") }}
        inner join (from segments where not has_overlap) using (segment_id)
        union all
        select
            layer_id,
            stamp,
            lat_e4,
            lon_e4,
            {% for name in variables %} arg_max({{ name }}, (rank, segment_id)), {% endfor %}
        from {{ source("raw", "grid_values") }}
        inner join (from segments where has_overlap) using (segment_id)
        group by layer_id, stamp, lat_e4, lon_e4
    ),
    cell_days as materialized(
        select * exclude (partition_id, product) from {{ ref("int_grid_cell_days") }}
    ),
    clock as (
        select
            layer_id,
            day,
            day + to_seconds(unnest(range(phase_s, 86400, coalesce(step_s, 86400)))) as stamp
        from (select distinct layer_id, day, phase_s, step_s from cell_days)
    ),
    instants as (
        select {{ grid_interval() }}
        from
            (
                select distinct layer_id, day, resolution, step_s, is_snapshot, utc_offset_s
                from cell_days
            )
        inner join clock using (layer_id, day)
    ),
    slots as (
        select *, {{ grid_interval() }} from cell_days inner join clock using (layer_id, day)
    ),
    sunlit as (
        select
            *,
            resolution = 'sample' and cos_zenith < {{ limit }} as is_sun_low,
            -- Less than three hours above the limit: there would be nothing left to go on.
            level + swing * cos(radians(22.5)) < {{ limit }} as is_dim_day
        from {{ sun_over("slots", ephemeris_of("instants")) }}
        where toa_w_m2 > 0 or resolution != 'sample'
    )
select
    layer_id,
    lat_e4,
    lon_e4,
    stamp,
    {{ local_time("start_utc") }}::date as date,
    toa_w_m2,
    normal_w_m2,
    ghi,
    dhi,
    dni,
    ghi_clear,
    cloudy_pixels / nullif(clear_pixels + cloudy_pixels, 0) as cloud,
    is_sun_low
    or (
        resolution = 'sample' and zenith > {{ setting("grid.max_zenith_deg") }} is true
    ) as is_low_sun,
    is_low_sun and not is_dim_day as is_cut,
    {{ cell_fault() }} as fault
from sunlit
left join readings using (layer_id, lat_e4, lon_e4, stamp)
