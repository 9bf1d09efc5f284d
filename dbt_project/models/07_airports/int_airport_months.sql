-- One row per airport and month with reports. `is_break` marks one in which it starts or stops
-- reporting cloud above the reach of automated stations. An era is the months between two breaks,
-- those that give layers apart from those that do not.
{{ partitioned_by(ref("int_site_builds")) }}
with
    days as (
        select
            site_key,
            date,
            count(sky_cover) as n_hours,
            count(high_cloud_share) as n_layered,
            sum(high_cloud_share) as n_high,
            count(high_cloud_share) filter (is_daylight) as n_layered_by_day,
            sum(high_cloud_share) filter (is_daylight) as n_high_by_day
        from {{ in_batch(ref("int_airport_skies"), "site_key") }}
        group by all
    ),
    months as (
        select
            site_id,
            site_key,
            {{ month_of("date") }} as month,
            sum(columns('^n_(hours|layered|high)'))
        from days
        inner join {{ ref("int_sites") }} using (site_key)
        where not has_typical_reports
        group by site_id, site_key, month
        having sum(n_hours) > 0
    ),
    sides as (
        select
            site_id,
            month,
            n_high_by_day / n_layered_by_day as share,
            -- Capped, so that the seasons of high cloud do not move the date.
            least(share / {{ setting("meyers_dale.high_cloud_share") }}, 1) as sees,
            avg(sees) over before as sees_before,
            avg(sees) over after as sees_after,
            avg(share) over before as share_before,
            avg(share) over after as share_after,
            least(count(*) over before, count(*) over after) as n_months
        from months
        where n_layered_by_day >= {{ threshold("reporting.fewest_hours") }}
        window
            before as (
                partition by site_id order by month rows between 12 preceding and 1 preceding
            ),
            after as (partition by site_id order by month rows between current row and 11 following)
    ),
    breaks as (
        select site_id, month, share_before, share_after, abs(sees_after - sees_before) as contrast
        from sides
        where
            n_months >= {{ threshold("reporting.fewest_months") }}
            and least(sees_before, sees_after) < {{ threshold("reporting.blind_under") }}
            and contrast > {{ threshold("reporting.least_contrast") }}
        qualify
            month = arg_max(month, (contrast, month)) over (
                partition by site_id
                order by
                    month range between interval 12 month preceding and interval 12 month following
            )
    ),
    spans as (
        select
            *,
            count(contrast) over (partition by site_id order by month) as span,
            n_layered > {{ threshold("reporting.layered_share") }} * n_hours as has_layers
        from months
        left join breaks using (site_id, month)
    )
select
    site_id,
    site_key,
    month,
    contrast is not null as is_break,
    share_before,
    share_after,
    n_hours::bigint as n_hours,
    min(month) over own as era_start,
    year(era_start) * 100 + month(era_start) as era,
    case
        when not has_layers
        then 'no_layers'
        when
            sum(n_high) over own
            > sum(n_layered) over own * {{ setting("meyers_dale.high_cloud_share") }} / 2
        then 'all_layers'
        else 'low_layers'
    end as reporting
from spans
window own as (partition by site_key, span, has_layers)
