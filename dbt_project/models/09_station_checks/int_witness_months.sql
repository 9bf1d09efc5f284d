-- One row per series, independent reference and month, with the reference's own steps taken out.
{{ config(materialized="replaced_view", access="private") }}
select
    links.series_id as compared_id,
    reference_id,
    date,
    months.value_w_m2 * coalesce(ratio, 1) as value_w_m2
from {{ ref("int_break_references") }} as links
inner join {{ ref("int_source_months") }} as months on reference_id = months.series_id
left join
    (select source_id as reference_id, date, ratio from {{ ref("int_homogenised_months") }}) using (
        reference_id, date
    )
where is_independent
