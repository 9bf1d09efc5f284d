-- One row per cell and day (or month) of each grid, as read, corrected, mapped or merged.
{{ config(materialized="replaced_view") }}
with
    days as not materialized(
        select
            product,
            corrected_product,
            product as origin,
            resolution = 'month' as is_monthly,
            month,
            days.*
        from {{ ref("int_grid_days") }} as days
        inner join {{ ref("int_grid_builds") }} using (partition_id)
    )
select * exclude (correction_ratio, corrected_product)
from days
union all by name
select
    corrected_product as product,
    product as origin,
    is_monthly,
    month,
    corrected_product || right(partition_id, 8) as partition_id,
    lat_e4,
    lon_e4,
    date,
    case
        when ghi_w_m2 * correction_ratio > toa_w_m2 then toa_w_m2 else ghi_w_m2 * correction_ratio
    end as ghi_w_m2,
    toa_w_m2,
    clear_sky_w_m2,
    filled_pct,
    has_low_sun
from days
where correction_ratio is not null
union all by name
select *, {{ month_of("date") }} as month, product || ' ' || strftime(date, '%Y-%m') as partition_id
from
    (
        select
            is_monthly,
            lat_e4,
            lon_e4,
            date,
            toa_w_m2,
            unnest([mapped_product, splice]) as product,
            unnest(
                [source, case when reference_w_m2 is null then mapped_product else reference end]
            ) as origin,
            unnest([mapped_w_m2, coalesce(reference_w_m2, mapped_w_m2)]) as ghi_w_m2
        from {{ ref("int_grid_splices") }}
        where variable = 'ghi'
    )
where ghi_w_m2 is not null
