-- One row per airport and clock hour that a report touches, with the mean air, and the sky weighted
-- by time where reports cover half the hour.
{{ config(materialized="replaced_view", access="private") }}
{% set air = ["temperature_c", "dew_point_c", "pressure_hpa", "altimeter_hpa", "sea_level_hpa"] %}
{% set transmittances = ["tc", "snow_tc", "low_tc", "low_snow_tc"] %}
with
    reports as (
        select
            site_key,
            at_s,
            place_s,
            rank,
            {{ air | join(", ") }},
            states.* exclude (site_key, state_id)
        from {{ ref("int_reports") }}
        left join
            {{ in_batch(ref("int_sky_transmittances"), "site_key") }} as states using (
                site_key, state_id
            )
    ),
    spans as materialized({{ report_spans("reports") }}),
    {% for pieces, condition in [("whole", "is_whole"), ("shared", "not is_whole")] %}
        {{ pieces }} as (
            select
                site_key,
                hour_s,
                from_s = at_s as max_has_report,
                if(seconds > 0, rule, null) as max_rule,
                if(seconds > 0, sky_cover, null) as max_cover,
                -- The one report that a station observing every third hour would have made.
                {% for name in ["tc", "snow_tc"] %}
                    if(
                        hour_s % 10800 = 0 and from_s <= hour_s + 1800 and until_s > hour_s + 1800,
                        {{ name }},
                        null
                    ) as max_thinned_{{ name }},
                {% endfor %}
                {% for name in air %}
                    if(from_s = at_s, {{ name }}, null)::double as avg_{{ name }},
                {% endfor %}
                seconds::double as sum_s,
                if(rule in (3, 4), 0, sum_s) as sum_heights_s,
                if(rule is null, sum_s, 0) as sum_plain_s,
                if(has_high_cloud, sum_plain_s, 0) as sum_high_s,
                sum_s * (
                    sky_cover
                    + (next_sky_cover - sky_cover)
                    * (from_s - at_s + sum_s / 2)
                    / greatest(until_s - at_s, 1)
                ) as sum_cover,
                {% for name in transmittances %} sum_s * {{ name }} as sum_{{ name }}, {% endfor %}
            from {{ report_pieces("(from spans where " ~ condition ~ ")") }}
        ),
    {% endfor %}
    hours as (
        select site_key, hour_s, columns('^max_'), columns('^avg_'), columns('^sum_')
        from whole
        union all
        select site_key, hour_s, max(columns('^max_')), avg(columns('^avg_')), sum(columns('^sum_'))
        from shared
        group by site_key, hour_s
    )
select
    site_key,
    make_timestamp(hour_s * 1000000) as start_local,
    max_has_report as has_report,
    {% for name in air %} avg_{{ name }} as {{ name }}, {% endfor %}
    sum_heights_s >= 1800 as has_heights,
    {% for name, value in [
        ("rule", "max_rule"),
        ("is_cloudless", "max_cover = 0"),
        ("sky_cover", "(sum_cover / sum_s)::float"),
        ("high_cloud_share", "(sum_high_s / nullif(sum_plain_s, 0))::float"),
        ("thinned_tc", "max_thinned_tc"),
        ("thinned_snow_tc", "max_thinned_snow_tc"),
    ] %}
        if(sum_s >= 1800, {{ value }}, null) as {{ name }},
    {% endfor %}
    {% for name in transmittances %}
        if(sum_s >= 1800, sum_{{ name }} / sum_s, null)::float as {{ name }},
    {% endfor %}
from hours
