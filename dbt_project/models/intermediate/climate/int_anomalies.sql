-- One row per complete month of each record, as a departure from that calendar month's mean.
{{ config(materialized="view") }}
select
    site_id,
    product,
    variable,
    kind,
    series_id,
    date,
    value_w_m2,
    avg(value_w_m2) over own_month as usual_w_m2,
    value_w_m2 - usual_w_m2 as anomaly_w_m2,
    stddev_samp(value_w_m2) over own_month as sd_w_m2
from {{ ref("int_months") }}
inner join
    (from {{ ref("int_series") }} where not is_typical_year and not is_trial) using (
        site_id, series_id
    )
where value_w_m2 is not null
window own_month as (partition by series_id, month(date))
qualify count(*) over own_month >= 3 and usual_w_m2 > 5
