-- One row per product and pool whose hours are corrected where there is no station.
with
    products as (
        select product
        from {{ ref("int_sampled_series") }}
        union
        select product
        from {{ ref("int_grid_builds") }}
    )
select product, is_coastal, 'pooled' as method, parameters
from {{ ref("correction_pools") }}
where
    {{ setting("correction.method") }} = 'pooled'
    or ({{ setting("correction.method") }} = 'auto' and has_won)
union all
select product, is_coastal, 'published', parameters
from products
cross join {{ ref("int_published_fits") }}
where {{ setting("correction.method") }} = 'published'
