-- One row per month of each source series that has any value; `value_w_m2` is NULL unless the
-- month is complete.
{{ partitioned_by(ref("int_site_builds"), reads="days") }}
with
    days as (select * from {{ in_batch(ref("int_source_days")) }}),
    borrowed as (select * from {{ in_batch(ref("int_source_borrowed_days")) }}),
    from_days as ({{ months_from_days("days", "borrowed") }}),
    given as (select * from {{ ref("int_given_periods") }} where resolution = 'month')
select *
from {{ finer_or_given("from_days", "given") }}
