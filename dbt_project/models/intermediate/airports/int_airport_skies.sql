-- One row per airport and hour that reports cover for at least half, with means weighted by time.
{{ partitioned_by(ref("int_site_builds")) }}
with
    reports as (
        select site_key, at_s, rank, utc_offset_s, states.* exclude (site_id, state_id)
        from {{ ref("int_reports") }}
        inner join {{ in_batch(ref("int_sky_transmittances")) }} as states using (site_id, state_id)
    ),
    pieces as (
        select
            *,
            rule in (3, 4) is true as lacks_heights,
            hour_s % 10800 = 0
            and from_s <= hour_s + 1800
            and from_s + seconds > hour_s + 1800 as is_third_hours
        from {{ report_pieces("reports") }}
    ),
    hours as (
        select
            site_key,
            start_utc,
            make_timestamp(hour_s * 1000000)::date as date,
            max(rule) as rule,
            sum(seconds) filter (not lacks_heights) >= 1800 is true as has_heights,
            {{
                time_mean(
                    "sky_cover + (next_sky_cover - sky_cover) * (from_s + seconds / 2 - at_s) / (until_s - at_s)"
                )
            }}
            as sky_cover,
            max(pieces.sky_cover) = 0 as is_cloudless,
            {{ time_mean("has_high_cloud::integer", "rule is null") }} as high_cloud_share,
            {% for name in ["tc", "snow_tc", "low_tc", "low_snow_tc"] %}
                sum(seconds * pieces.{{ name }}) / sum(seconds) as {{ name }},
            {% endfor %}
            -- The one report that a station observing every third hour would have made.
            max(pieces.tc) filter (is_third_hours) as thinned_tc,
            max(pieces.snow_tc) filter (is_third_hours) as thinned_snow_tc
        from pieces
        group by site_key, start_utc, hour_s
        having sum(seconds) >= 1800
    )
select
    site_key,
    start_utc,
    rule,
    has_heights,
    sky_cover::float as sky_cover,
    is_cloudless,
    high_cloud_share::float as high_cloud_share,
    if(has_snow, snow_tc, tc) as tc,
    if(has_snow, low_snow_tc, low_tc) as low_tc,
    if(has_snow, thinned_snow_tc, thinned_tc) as thinned_tc
from hours
inner join {{ in_batch(ref("int_snow_days")) }} using (site_key, date)
