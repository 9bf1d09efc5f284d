-- One row per sunlit hour with reports at each airport that has a pyranometer in range, with the
-- terms of the calibration.
{{ partitioned_by(ref("int_site_builds")) }}
{% set words = {
    "light_rain": "-[A-Z]*RA|DZ",
    "rain": "(^| |\\+)(SH|TS|FZ)?RA",
    "snow": "SN|PL|UP",
    "heavy_snow": "(^| |\\+)SN",
    "thunder": "TS",
    "fog": "FG|BR",
    "haze": "HZ|FU",
} %}
with
    airports as (
        select site_key from {{ ref("int_airport_series") }} where product = 'kasten_czeplak'
    ),
    states as (
        select
            state_id,
            [
                {% for term in cloud_terms() %}
                    count(*) filter ({{ term }}) / count(distinct choice),
                {% endfor %}
            ] as layer_counts
        from
            (
                from {{ ref("int_layers_reported") }}
                union all
                from {{ ref("int_layers_inferred") }}
            )
        semi join
            (
                from {{ in_batch(ref("int_sky_states"), "site_key") }}
                semi join airports using (site_key)
            ) using (state_id)
        group by state_id
    ),
    reports as (
        select
            site_key,
            at_s,
            rank,
            utc_offset_s,
            rule,
            sky_cover,
            layer_counts,
            weather,
            temperature_c - dew_point_c as spread_c,
            visibility_km
        from {{ ref("int_reports") }}
        semi join airports using (site_key)
        inner join
            {{ in_batch(ref("int_sky_transmittances"), "site_key") }} using (site_key, state_id)
        inner join states using (state_id)
    ),
    hours as (
        select
            site_key,
            make_timestamp((hour_s - utc_offset_s) * 1000000) as start_utc,
            [
                {% for term in cloud_terms() %}
                    sum(seconds * layer_counts[{{ loop.index }}]) / sum(seconds),
                {% endfor %}
            ] as clouds,
            {% for name, pattern in words.items() %}
                sum(seconds * (regexp_matches(weather, '{{ pattern }}') is true)::integer)
                / sum(seconds) as {{ name }},
            {% endfor %}
            sum(seconds * (sky_cover = 1)::integer) / sum(seconds) as overcast,
            sum(seconds * (sky_cover = 0)::integer) / sum(seconds) as clear,
            coalesce(
                avg(ln(least(greatest(visibility_km, 0.5), 16) / 16)) filter (
                    visibility_km is not null
                ),
                0
            ) as murk,
            coalesce(exp(- greatest(avg(spread_c), 0) / 6) + 0 * avg(spread_c), 0.4) as humidity
        from {{ report_pieces("reports") }}
        where seconds > 0
        group by all
    ),
    joined as (
        select
            hours.site_key,
            start_utc,
            air.date,
            cloudless_w_m2,
            hours.* exclude (site_key, start_utc),
            sky_cover as cover,
            dew_point_c / 20 as dew,
            has_snow::integer as white,
            1 - greatest(cos_zenith, 0) as low_sun,
            if(is_morning, -1, 1) * low_sun as lateness,
            (pressure_kpa - avg(pressure_kpa) over (partition by site_key)) as pressure,
            light_rain + rain + snow as wet,
            2 * pi() * dayofyear(air.date) / 365.25 as season,
            -- Whether a clear report rules out high cloud.
            (
                avg(high_cloud_share) over (partition by site_key, year(air.date), month(air.date))
                > {{ setting("meyers_dale.high_cloud_share") }} / 2
                is true
            )::integer as sees_high
        from hours
        inner join
            {{ in_batch(ref("int_airport_skies"), "site_key") }} as air using (site_key, start_utc)
        inner join {{ in_batch(ref("int_sunlit_hours"), "site_key") }} using (site_key, start_utc)
        inner join
            {{ in_batch(ref("int_snow_days")) }} as snow_days
            on hours.site_key = snow_days.site_key
            and air.date = snow_days.date
        where sky_cover is not null
    ),
    around as (
        select
            *,
            {% for name in ["cover", "overcast", "wet"] %}
                avg({{ name }}) over nearby as near_{{ name }},
                avg({{ name }}) over (partition by site_key, date) as day_{{ name }},
            {% endfor %}
        from joined
        window
            nearby as (
                partition by site_key
                order by
                    start_utc range between interval 2 hour preceding and interval 2 hour following
            )
    )
select
    site_key,
    start_utc,
    date,
    cloudless_w_m2,
    (
        clouds || [
            1,
            {{ words | join(", ") }},
            overcast,
            clear,
            murk,
            cover,
            {% for name in [
                "humidity",
                "dew",
                "white",
                "low_sun",
                "lateness",
                "pressure",
                "sees_high",
                "sin(season)",
                "cos(season)",
                "near_cover",
                "near_overcast",
                "near_wet",
                "day_cover",
                "day_overcast",
                "day_wet",
            ] %}
                {{ name }}, {{ name }} * cover,
            {% endfor %}
        ]
    )::float[] as terms
from around
