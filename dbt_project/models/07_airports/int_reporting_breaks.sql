-- One row per month in which an airport starts or stops reporting cloud above the reach of
-- automated stations.
{{ partitioned_by(ref("int_site_builds")) }}
with
    days as (
        select site_key, date, count(high_cloud_share) as n_hours, sum(high_cloud_share) as n_high
        from {{ in_batch(ref("int_airport_skies"), "site_key") }}
        where is_daylight
        group by all
    ),
    months as (
        select site_id, {{ month_of("date") }} as date, sum(n_high) / sum(n_hours) as share
        from days
        inner join {{ ref("int_sites") }} using (site_key)
        semi join (from {{ ref("int_airports") }} where not is_typical_year) using (site_id)
        group by all
        having sum(n_hours) >= 30
    ),
    sides as (
        select
            site_id,
            date,
            -- Capped, so that the seasons of high cloud do not move the date.
            least(share / {{ setting("meyers_dale.high_cloud_share") }}, 1) as sees,
            avg(sees) over before as sees_before,
            avg(sees) over after as sees_after,
            avg(share) over before as share_before,
            avg(share) over after as share_after,
            least(count(*) over before, count(*) over after) as n_months
        from months
        window
            before as (
                partition by site_id order by date rows between 12 preceding and 1 preceding
            ),
            after as (partition by site_id order by date rows between current row and 11 following)
    ),
    candidates as (
        select *, abs(sees_after - sees_before) as contrast
        from sides
        where
            n_months >= 6
            and least(sees_before, sees_after) < 0.25
            and abs(sees_after - sees_before) > 0.6
    )
select site_id, date, share_before, share_after
from candidates
qualify
    date = arg_max(date, (contrast, date)) over (
        partition by site_id
        order by date range between interval 12 month preceding and interval 12 month following
    )
