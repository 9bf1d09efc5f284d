-- One row per splice of two grids, variable, cell and period of the merged record, naming where its
-- value comes from.
{{ config(materialized="replaced_view") }}
select
    splice,
    variable,
    {{ cell_place() }},
    case when is_monthly then 'month' else 'day' end as resolution,
    date,
    source_w_m2,
    mapped_w_m2,
    reference_w_m2,
    coalesce(reference_w_m2, mapped_w_m2) as value_w_m2,
    case when reference_w_m2 is null then mapped_product else reference end as origin
from {{ ref("int_grid_splices") }}
