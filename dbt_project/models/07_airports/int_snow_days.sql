-- One row per airport and day, saying whether snow covers the ground: from the station, else the
-- nearest with data, else from that week of the year.
{{ partitioned_by(ref("int_site_builds"), reads="days") }}
with
    links as (
        from {{ in_batch(ref("int_site_links")) }}
        semi join (from {{ ref("int_sites") }} where is_airport) using (site_id)
        where purpose in ('self', 'snow')
    ),
    depths as (
        select site_id as linked_site_id, date, value_mm as depth_mm
        from {{ source("raw", "weather") }}
        where variable = 'snow_depth' and not is_flagged
        union all
        select site_id, (stamp + to_seconds(if(is_site_time, 0, utc_offset_s)))::date, depth_mm
        from {{ source("raw", "report_snow") }}
        inner join {{ ref("int_sites") }} using (site_id)
    ),
    observed as (
        select
            site_id,
            date,
            arg_min(depth_mm, (purpose != 'self', distance_km, - depth_mm))
            >= {{ setting("meyers_dale.snow_cover_mm") }} as has_snow,
            bool_or(purpose = 'self') as is_own
        from depths
        inner join links using (linked_site_id)
        group by all
    ),
    weeks as (
        select
            site_id,
            coalesce({{ climatological_week("date") }}, 52) as week,
            avg(has_snow::integer) >= 0.5 as is_usual
        from observed
        group by all
    )
select
    days.site_id,
    hash(days.site_id) as site_key,
    days.date,
    coalesce(has_snow, is_usual, false) as has_snow,
    case
        when is_own
        then null
        when not is_own
        then 'snow_neighbour'
        when is_usual is not null
        then 'snow_climatology'
        else 'snow_unknown'
    end as snow_fallback
from
    (
        from {{ in_batch(ref("int_site_days")) }}
        semi join (from {{ ref("int_sites") }} where is_airport) using (site_id)
    ) as days
left join observed using (site_id, date)
left join
    weeks
    on days.site_id = weeks.site_id
    and coalesce({{ climatological_week("days.date") }}, 52) = weeks.week
