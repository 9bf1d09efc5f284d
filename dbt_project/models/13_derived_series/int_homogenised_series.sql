-- One row per series with an adjusted break, shaped as a branch of `int_derived_series`.
{{ config(materialized="replaced_view", access="private") }}
select
    series_id as source_id,
    product || '_homogenised' as product,
    null::varchar as resolution,
    format(
        '{} at the level of its latest years, without the steps of {}.',
        product,
        string_agg(strftime(date, '%B %Y'), ', ' order by date)
    ) as origin,
    -- A station keeps its other faults.
    if(kind = 'ground', series_id, null) as fit_reference_id
from {{ ref("int_reference_breaks") }} as breaks
inner join (select series_id, kind from {{ ref("int_source_series") }}) using (series_id)
where is_adjusted
group by series_id, breaks.product, kind
