-- One row per series and date of a break in it, or in the series that it is corrected, mapped,
-- merged or filled from.
{{ config(materialized="replaced_view") }}
select site_id, product, variable, date
from {{ ref("breaks") }}
union
select derived.site_id, derived.product, derived.variable, date
from {{ ref("breaks") }}
inner join {{ ref("int_source_series") }} as sources using (site_id, product, variable)
inner join {{ ref("int_derived_series") }} as derived on sources.series_id = derived.source_id
where
    derived.product
    in (sources.product || '_corrected', sources.product || '_mapped', sources.product || '_filled')
union
select site_id, splice, variable, date
from {{ ref("breaks") }}
inner join {{ ref("splice_values") }} using (site_id, variable)
where start_local::date = date and origin in (product, product || '_mapped')
