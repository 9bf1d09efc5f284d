-- One row per latitude or longitude of a product's mesh.
with
    points as (
        select distinct product, 'lat' as axis, unnest(lats_e4) as e4
        from {{ ref("stg_grid_segments") }}
        union all
        select distinct product, 'lon', unnest(lons_e4)
        from {{ ref("stg_grid_segments") }}
    ),
    gaps as (
        select *, e4 - lag(e4) over (partition by product, axis order by e4) as gap from points
    ),
    spaced as (
        select
            *,
            coalesce(
                stated,
                quantile_disc(gap, 0.5) over (partition by product, axis),
                quantile_disc(gap, 0.5) over (partition by product),
                100
            ) as spacing_e4
        from gaps
        inner join
            (
                select product, min(spacing_e4) as stated
                from {{ ref("stg_grid_segments") }}
                group by product
            ) using (product)
    )
select
    product,
    axis,
    e4,
    spacing_e4,
    1
    + sum(if(gap > 1.5 * spacing_e4, 2, 1)) over (partition by product, axis order by e4)::bigint
    as position
from spaced
