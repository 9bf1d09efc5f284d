-- One row per complete, completed or borrowed day of each series: what statistics of days are
-- taken over.
{{ config(materialized="replaced_view") }}
select site_id, series_id, date, value_w_m2, coverage, null::ubigint as lender_id
from {{ ref("int_days") }}
where value_w_m2 is not null
union all
select site_id, series_id, day.date, day.value_w_m2, day.coverage, day.lender_id
from (select site_id, series_id, unnest(borrowed_days) as day from {{ ref("int_months") }})
