-- One row per splice and variable that both its grids have.
with
    layers as (
        select distinct product, resolution, unnest(variables) as variable
        from {{ ref("stg_grid_segments") }}
    )
select
    name as splice,
    variable,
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
where sites is null and variable in ('ghi', 'ghi_clear', 'lwd', 'lwd_clear')
group by all
having count(*) = 2
