-- One row per site, with a key that changes whenever anything that its derived series depend on
-- does: its own data, the correction chosen for it, or a neighbour that fills it.
with
    chosen as (
        -- Rounded, since the order of a sum moves a fit's last digits.
        select
            site_id as partition_id,
            list(
                (product, method, explanation, fit_reference_id, [p::float for p in parameters])
                order by product
            ) as choices
        from {{ ref("corrections") }}
        group by all
    ),
    neighbours as (
        select
            site_id as partition_id, list(distinct build_key order by build_key) as neighbour_keys
        from {{ ref("int_fill_neighbours") }}
        inner join {{ ref("int_site_builds") }} on neighbour_site_id = partition_id
        group by all
    )
select
    partition_id,
    md5(
        json_array(build_key, choices, neighbour_keys, {{ sections_key(["trends"]) }})
    ) as build_key,
    n_rows
from {{ ref("int_fit_builds") }}
left join chosen using (partition_id)
left join neighbours using (partition_id)
