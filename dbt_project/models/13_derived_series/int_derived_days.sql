-- One row per day of each derived series that has any value.
{{ partitioned_by(ref("int_derived_builds"), reads="sums", only_at=ref("int_derived_series")) }}
with
    hours as (
        select *, value_w_m2 as unscreened_w_m2
        from {{ in_batch(ref("int_derived_hours"), "site_key") }}
    ),
    series as (select * from {{ in_batch(ref("int_derived_series")) }}),
    sunlit as (
        select *
        from {{ with_sun("hours", ref("int_sites"), ref("int_ephemeris"), ref("int_clear_hours")) }}
    ),
    site_days as (
        select * from {{ in_batch(ref("int_site_days")) }} semi join series using (site_id)
    ),
    from_hours as ({{ days_from_hours("sunlit", "series", "site_days") }}),
    given as (select * from {{ ref("int_derived_periods") }} where resolution = 'day')
select *
from {{ finer_or_given("from_hours", "given") }}
