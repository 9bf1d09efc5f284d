-- One row per product and UTC month, with a key that changes whenever its images or the settings
-- do.
select
    partition_id,
    product,
    month,
    arg_max(kind, rank) as kind,
    any_value(resolution) as resolution,
    md5(
        json_array(
            list(checksum order by rank, segment_id),
            any_value(spacings),
            {{ sections_key(["grid", "clear_sky", "resource"]) }}
        )
    ) as build_key,
    {{ setting("grid.utc_offset_h") }}::integer as stated_offset_h,
    sum(n_values) as n_rows
from {{ ref("stg_grid_segments") }}
inner join
    (
        select product, list(distinct spacing_e4 order by spacing_e4) as spacings
        from {{ ref("int_grid_axes") }}
        group by product
    ) using (product)
where is_finest
group by partition_id, product, month
