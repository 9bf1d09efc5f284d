-- One row per splice and variable that both its grids have.
with
    layers as (
        select distinct product, resolution, unnest(variables) as variable
        from {{ ref("stg_grid_segments") }}
    )
select
    splice,
    variable,
    mapped_product,
    is_sunlight,
    source,
    reference,
    chosen_method as method,
    train_from,
    train_to,
    bool_or(is_monthly) as is_monthly
from {{ ref("stg_splices") }}
inner join
    (
        select product, variable, bool_and(resolution = 'month') as is_monthly
        from layers
        group by all
    )
    on product in (source, reference)
inner join {{ ref("variables") }} using (variable)
where sites is null and quantity in ('ghi', 'lwd')
group by all
having count(*) = 2
