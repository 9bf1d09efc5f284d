-- One row per cell and sunlit hour of each sub-daily grid, as read or corrected.
{{ config(materialized="replaced_view") }}
with
    given as not materialized(
        select *, stamp::date as date
        from {{ ref("int_grid_values") }}
        inner join
            (from {{ ref("int_grid_builds") }} where resolution = 'sample') using (partition_id)
    ),
    fitted as (from given inner join {{ ref("int_grid_fits") }} using (product, lat_e4, lon_e4)),
    hours as (
        from given
        union all by name
        select
            * exclude (transmittance, parameters, corrected) replace (
                corrected_product as product,
                corrected::float as ghi,
                (dni * coalesce(corrected / nullif(ghi, 0), 1))::float as dni
            )
        from {{ corrected_hours("fitted") }}
    )
select
    product,
    {{ cell_place() }},
    stamp as start_utc,
    stamp + to_seconds({{ cell_offset_s("stated_offset_h") }}) as start_local,
    ghi::double as ghi_w_m2,
    dhi::double as dhi_w_m2,
    toa_w_m2::double as toa_w_m2,
    (100 * cloud)::double as cloud_pct,
    fill in ('time', 'space', 'low_sun') is true as is_filled,
    fill,
    is_low_sun,
    dni::double as dni_w_m2,
    toa_w_m2 * coalesce(clear_clearness, clear_transmittance) as clear_sky_w_m2,
    kt::double as clearness
from {{ split_hours("hours") }}
