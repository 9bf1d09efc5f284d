-- One row per airport that has a reference or may take a pooled fit, with a key of its own data and
-- of the days that it learns from.
with
    taught as (
        select site_id, sum(hash(reference_id, date))::varchar as days_key
        from {{ ref("int_calibration_days") }}
        group by site_id
    ),
    pools as (
        select reporting
        from {{ ref("int_calibration_days") }}
        group by reporting
        having count(distinct reference_site_id) >= 2
    )
select partition_id, md5(concat(build_key, days_key)) as build_key, n_rows
from {{ ref("int_site_builds") }}
left join taught on partition_id = site_id
where
    days_key is not null
    or partition_id
    in (select site_id from {{ ref("int_airport_months") }} semi join pools using (reporting))
