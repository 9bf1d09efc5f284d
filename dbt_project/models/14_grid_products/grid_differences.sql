-- One row per splice of two grids and cell, with the source's difference from the reference over
-- their overlap, before and after mapping.
select
    splice,
    {{ cell_place() }},
    count(*) as n,
    avg(source_w_m2 - reference_w_m2) as raw_mbe_w_m2,
    avg(mapped_w_m2 - reference_w_m2) as mbe_w_m2,
    sqrt(avg((source_w_m2 - reference_w_m2) ^ 2)) as raw_rmse_w_m2,
    sqrt(avg((mapped_w_m2 - reference_w_m2) ^ 2)) as rmse_w_m2
from {{ ref("int_grid_splices") }}
where variable = 'ghi' and mapped_w_m2 + reference_w_m2 is not null
group by all
