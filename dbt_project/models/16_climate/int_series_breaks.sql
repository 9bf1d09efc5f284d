-- One row per series and date of a break in it, or in the series that it is made from.
{{ config(materialized="replaced_view") }}
select site_id, product, variable, date
from {{ ref("breaks") }}
union
select derived.site_id, derived.product, derived.variable, date
from {{ ref("breaks") }} as breaks
inner join {{ ref("int_source_series") }} as sources using (site_id, product, variable)
inner join {{ ref("int_derived_series") }} as derived on sources.series_id = derived.source_id
where
    derived.product
    in (sources.product || '_corrected', sources.product || '_mapped', sources.product || '_filled')
    -- A step in its own anomalies is sought afresh in a homogenised series.
    or derived.product = sources.product || '_homogenised'
    and not is_adjusted
    and n_references > 0
union
-- A level break in the airport model is in the reports, and so in all that is made of them.
select site_id, variants.product, variable, date
from {{ ref("breaks") }} as breaks
inner join {{ ref("int_series") }} as variants using (site_id, variable)
where
    breaks.product = 'meyers_dale'
    and breaks.kind = 'level'
    and n_references > 0
    and is_airport_model
    and not ends_with(variants.product, '_homogenised')
union
select site_id, splice, variable, date
from {{ ref("breaks") }}
inner join {{ ref("splice_values") }} using (site_id, variable)
where start_local::date = date and origin in (product, product || '_mapped')
union
select site_id, 'fused', variable, date
from {{ ref("breaks") }}
inner join {{ ref("int_fusions") }} using (site_id)
where has_won and variable = 'ghi' and list_contains(inputs, product)
