-- One row per hourly GHI series, calendar month and local clock hour, with the mean irradiance.
{{ config(materialized="view") }}
select
    site_id,
    product,
    month(start_local) as month,
    hour(start_local) as hour,
    count(*) as n,
    avg(value_w_m2) as ghi_w_m2
from {{ ref("hourly") }}
semi join
    (select site_id, product, month as calendar_month from {{ ref("resource_monthly") }}) as kept
    on hourly.site_id = kept.site_id
    and hourly.product = kept.product
    and month(start_local) = calendar_month
where variable = 'ghi' and is_usable
group by all
