-- One row per complete or borrowed day of each series: what statistics of days are taken over.
{{ config(materialized="replaced_view") }}
select site_id, series_id, date, value_w_m2, coverage, null::ubigint as lender_id
from {{ ref("int_days") }}
where value_w_m2 is not null
union all
select site_id, series_id, date, value_w_m2, 0, lender_id
from {{ ref("int_source_borrowed_days") }}
union all
select site_id, series_id, date, value_w_m2, 0, lender_id
from {{ ref("int_derived_borrowed_days") }}
