-- One row per day of each source series that has any value; `value_w_m2` is NULL unless the day is
-- complete.
{{ partitioned_by(ref("int_site_builds"), reads="sums") }}
with
    hours as (from {{ in_batch(ref("int_source_hours"), "site_key") }}),
    series as (from {{ in_batch(ref("int_source_series")) }}),
    sunlit as (
        from {{ with_sun("hours", ref("int_sites"), ref("int_ephemeris"), ref("int_clear_hours")) }}
    ),
    site_days as (from {{ in_batch(ref("int_site_days")) }}),
    from_hours as ({{ days_from_hours("sunlit", "series", "site_days") }}),
    given as (from {{ ref("int_given_periods") }} where resolution = 'day')
select *
from {{ finer_or_given("from_hours", "given") }}
