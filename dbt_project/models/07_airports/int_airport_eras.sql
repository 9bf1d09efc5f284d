-- One row per airport and month with reports, with its era: the months between two changes of
-- cloud reporting, those that give layers apart from those that do not.
{{ partitioned_by(ref("int_site_builds")) }}
with
    months as (
        select
            site_key,
            {{ month_of("date") }} as month,
            count(*) as n_hours,
            count(high_cloud_share) as n_layered,
            sum(high_cloud_share) as n_high
        from {{ in_batch(ref("int_airport_skies"), "site_key") }}
        where sky_cover is not null
        group by all
    ),
    spans as (
        select
            site_id,
            months.*,
            (
                select count(*)
                from {{ ref("int_reporting_breaks") }} as breaks
                where breaks.site_id = sites.site_id and breaks.date <= month
            ) as span,
            -- A clear sky counts as layers in any format, so a few do not suffice.
            n_layered > 0.75 * n_hours as has_layers
        from months
        inner join {{ ref("int_sites") }} as sites using (site_key)
        semi join (from {{ ref("int_airports") }} where not is_typical_year) using (site_id)
    )
select
    site_id,
    site_key,
    month,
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
    end as reporting,
    n_hours
from spans
window own as (partition by site_key, span, has_layers)
