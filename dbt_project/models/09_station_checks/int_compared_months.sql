-- One row per month of each compared series that is bright enough for a ratio.
{{ config(materialized="replaced_view", access="private") }}
select
    series_id,
    12 * year(date) + month(date) - 1 as month_number,
    -- Rounded, so that the order of a sum cannot move a break.
    round(value_w_m2, 4) as value_w_m2
from {{ ref("int_source_months") }}
semi join {{ ref("int_compared_series") }} using (series_id)
where value_w_m2 > 10
