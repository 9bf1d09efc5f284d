-- One row per hour of each airport series. Reflection between snow and cloud can carry the model
-- past the top of the atmosphere, where it is held.
{{ partitioned_by(ref("int_site_builds")) }}
with
    series as (select site_id, site_key, series_id, product from {{ ref("int_airport_series") }}),
    hours as materialized(
        select
            site_key,
            series_id,
            start_utc,
            date,
            is_daylight,
            cloudless_w_m2,
            toa_w_m2,
            case
                product
                when 'meyers_dale'
                then tc
                when 'meyers_dale_homogeneous'
                then low_tc
                when 'meyers_dale_three_hourly'
                then thinned_tc
                else 1 - 0.75 * sky_cover ^ 3.4
            end as any_tc,
            if(has_heights, any_tc, null) as sure_tc
        from {{ in_batch(ref("int_airport_air"), "site_key") }}
        left join {{ in_batch(ref("int_airport_skies"), "site_key") }} using (site_key, start_utc)
        inner join series using (site_key)
    ),
    days as (
        select
            site_key,
            series_id,
            date,
            count(sure_tc) < count(*) as has_gaps,
            count(*) filter (is_daylight) as n_in_day
        from hours
        group by all
        having count(any_tc) > 0
    ),
    counted as (
        select
            *,
            sum(is_daylight::integer) over (
                partition by series_id, date order by start_utc
            ) as n_daylight
        from hours
        inner join (from days where has_gaps) using (site_key, series_id, date)
    ),
    ends as (
        select *, {{ bridge_ends("sure_tc") }}, {{ bridge_ends("any_tc") }}
        from counted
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
            coalesce(sure_tc, sure_bridge, any_tc, {{ bridged("any_tc") }}) as tc
        from ends
    )
select
    site_key,
    series_id,
    start_utc,
    date,
    least(cloudless_w_m2 * sure_tc, toa_w_m2) as value_w_m2,
    false as is_interpolated,
    false as voids_day
from hours
semi join (from days where not has_gaps) using (series_id, date)
union all
select
    site_key,
    series_id,
    start_utc,
    date,
    if(tc is null, null, least(cloudless_w_m2 * tc, toa_w_m2)),
    sure_tc is null and tc is not null and (sure_bridge is not null or any_tc is null),
    tc is null and is_daylight
from carried
union all
select site_key, series_id, start_utc, date, 0, false, false
from
    (
        select
            site_key,
            series_id,
            date,
            unnest(range(date, date + 1, interval 1 hour)) - to_seconds(utc_offset_s) as start_utc
        from
            (
                select site_key, series_id, date
                from days
                union all
                -- Polar night.
                select site_key, series_id, date
                from {{ in_batch(ref("int_site_days")) }}
                inner join series using (site_id)
                where toa_w_m2 = 0
            )
        inner join {{ ref("int_sites") }} using (site_key)
    )
anti join
    (from {{ in_batch(ref("int_sunlit_hours"), "site_key") }} where sunlit_share > 0) using (
        site_key, start_utc
    )
