-- One row per record, calendar month (0 is the year) and complete period.
{{ config(materialized="replaced_view") }}
select
    site_id,
    product,
    variable,
    series_id,
    month(date) as month,
    year(date) as year,
    value_w_m2 as value
from {{ ref("int_months") }}
inner join
    (from {{ ref("int_series") }} where not is_typical_year and not is_trial) using (
        site_id, series_id
    )
where value_w_m2 is not null
union all
select site_id, product, variable, series_id, 0, year, value_w_m2
from {{ ref("yearly") }}
inner join
    (from {{ ref("int_series") }} where not is_typical_year and not is_trial) using (
        site_id, product, variable
    )
