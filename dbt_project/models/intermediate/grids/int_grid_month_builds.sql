-- One row per month of each grid, derived ones included, with a key made from its daily values.
select
    partition_id,
    product,
    month,
    count(*) as n_rows,
    md5(
        json_array(
            bit_xor(
                hash(
                    lat_e4,
                    lon_e4,
                    date,
                    round(ghi_w_m2, 6),
                    dhi_w_m2,
                    clear_sky_w_m2,
                    cloud,
                    filled_pct
                )
            ),
            {{ sections_key(["grid", "resource"]) }}
        )
    ) as build_key
from {{ ref("int_grid_products") }}
group by all
