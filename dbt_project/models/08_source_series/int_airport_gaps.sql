-- One row per sunlit hour of an airport series that lacks cloud heights. Transmittance is carried
-- across short gaps, in preference to guessing heights; a longer gap voids the day.
{{ partitioned_by(ref("int_site_builds")) }}
with
    days as (
        select site_key, series_id, derivation, date
        from {{ in_batch(ref("int_airport_days"), "site_key") }}
        inner join {{ ref("int_source_series") }} using (site_key, series_id)
        where has_gaps
    ),
    hours as (
        select
            site_key,
            series_id,
            start_utc,
            date,
            is_daylight,
            cloudless_w_m2,
            toa_w_m2,
            {{ own_transmittance() }} as any_tc,
            if(has_heights, any_tc, null) as sure_tc,
            sum(is_daylight::integer) over (day order by start_utc) as n_daylight,
            sum(is_daylight::integer) over day as n_in_day
        from {{ in_batch(ref("int_airport_skies"), "site_key") }}
        inner join days using (site_key, date)
        window day as (partition by series_id, date)
    ),
    ends as (
        select *, {{ bridge_ends("sure_tc") }}, {{ bridge_ends("any_tc") }}
        from hours
        window
            so_far as (partition by series_id, date order by start_utc rows unbounded preceding),
            from_now as (
                partition by series_id, date
                order by start_utc
                rows between current row and unbounded following
            )
    ),
    carried as (
        select
            *,
            {{ bridged("sure_tc") }} as sure_bridge,
            coalesce(sure_bridge, any_tc, {{ bridged("any_tc") }}) as tc
        from ends
        where sure_tc is null
    )
select
    site_key,
    series_id,
    start_utc,
    date,
    if(tc is null, null, least(cloudless_w_m2 * tc, toa_w_m2)) as value_w_m2,
    tc is not null and (sure_bridge is not null or any_tc is null) as is_interpolated,
    tc is null and is_daylight as voids_day
from carried
