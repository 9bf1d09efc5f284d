-- One row per grid and calendar month, with a key that follows that month in every year.
select
    product || ' ' || month(month) as partition_id,
    list(months.partition_id) as draws_on,
    divide(sum(n_rows), 10) as n_rows,
    md5(string_agg(build_key, '' order by month)) as build_key
from {{ ref("int_grid_month_builds") }} as months
group by product, month(month)
