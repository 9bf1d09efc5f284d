-- One row per month of each series with an adjusted break, with the ratio that brings it to the
-- level of the series' latest years.
{{ config(materialized="replaced_view", access="private") }}
select
    site_id,
    {{ series_id("product || '_homogenised'") }} as homogenised_id,
    series_id as source_id,
    months.date,
    value_w_m2 as source_w_m2,
    exp(coalesce(sum(size) filter (breaks.date > months.date), 0)) as ratio
from {{ in_batch(ref("int_source_months")) }} as months
inner join
    (from {{ ref("int_reference_breaks") }} where is_adjusted) as breaks using (site_id, series_id)
group by all
