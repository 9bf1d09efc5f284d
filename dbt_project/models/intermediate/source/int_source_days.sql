-- One row per day of each source series that has any value; `value_w_m2` is NULL unless the day is
-- complete.
{{ partitioned_by(ref("int_site_builds"), reads="sums") }}
with
    hours as not materialized(select * from {{ in_batch(ref("int_source_hours"), "site_key") }}),
    daytime as (select *, 1 as n_hours from hours where not is_night),
    series as (select * from {{ in_batch(ref("int_source_series")) }}),
    sunlit as (
        select *
        from
            {{
                with_sun(
                    "daytime", ref("int_sites"), ref("int_ephemeris"), ref("int_clear_hours")
                )
            }}
        union all by name
        select
            series_id,
            date,
            is_usable,
            voids_day,
            count(*)::integer as n_hours,
            sum(value_w_m2) as value_w_m2,
            sum(unscreened_w_m2) as unscreened_w_m2,
            0 as toa_w_m2,
            0 as clear_sky_w_m2
        from hours
        where is_night
        group by series_id, date, is_usable, voids_day
    ),
    site_days as (select * from {{ in_batch(ref("int_site_days")) }}),
    from_hours as ({{ days_from_hours("sunlit", "series", "site_days") }}),
    given as (select * from {{ ref("int_given_periods") }} where resolution = 'day')
select *
from {{ finer_or_given("from_hours", "given") }}
