{# Names and conditions of the layers that are counted: each amount in each band of height, in feet. #}
{% macro layer_terms(level) %}
    {% set bands = {
        "low": [(0, 1000), (1000, 2000), (2000, 4000), (4000, 7000), (7000, 999999)],
        "high": [(0, 18001), (18001, 999999)],
    } %}
    {% set terms = {} %}
    {% for amount in ["FEW", "SCT", "BKN", "OVC"] %}
        {% for bottom, top in bands[level] %}
            {% set test = "level = '%s' and amount = '%s' and base_ft >= %d and base_ft < %d" %}
            {% set name = "%s_%s_%d" % (level, amount | lower, bottom) %}
            {% do terms.update({name: test % (level, amount, bottom, top)}) %}
        {% endfor %}
    {% endfor %}
    {{ return(terms) }}
{% endmacro %}

{# Kinds of present weather, as patterns of METAR's words. #}
{% macro weather_terms() %}
    {{
        return(
            {
                "light_rain": "-[A-Z]*RA|DZ",
                "drizzle": "DZ",
                "rain": "(^| |\\+)(SH|TS|FZ)?RA",
                "heavy_rain": "\\+.*RA",
                "snow": "SN|PL|UP",
                "heavy_snow": "(^| |\\+)SN",
                "blowing_snow": "BLSN",
                "thunder": "TS",
                "mist": "FG|BR",
                "fog": "FG",
                "haze": "HZ|FU",
            }
        )
    }}
{% endmacro %}

{# Terms that need frequent reports or a thermometer. Each enters alone and times the cover. #}
{% macro detail_terms() %}
    {% set sky = ["cover_changes", "day_cover_changes", "cover_spread", "sky_changes"] %}
    {{ return(sky + ["jitter", "day_jitter", "warming", "morning_warming", "near_warming"]) }}
{% endmacro %}

{# The terms that an automated station cannot supply. They come first. #}
{% macro high_terms() %}
    {{ return(layer_terms("high") | list + ["high_cover", "near_high_cover", "day_high_cover"]) }}
{% endmacro %}

{# All the terms of a row of `int_calibration_hours`, as a list. #}
{% macro calibration_terms() -%}
    {% set alone = high_terms() + layer_terms("low") | list + weather_terms() | list %}
    {% set with_cover = (
        "humidity dew white low_sun lateness pressure tendency abs(tendency) "
        ~ "sin(season) cos(season) near_cover near_overcast near_wet near_middle "
        ~ "day_cover day_overcast day_wet day_middle sqrt(day_wet) "
        ~ "cover_before cover_after sqrt(wet_before) sqrt(wet_after)"
    ) %}
    list_value(
        {{ alone | join(", ") }},
        {% for name in with_cover.split() %} {{ name }}, {{ name }} * cover, {% endfor %}
        {% for name in detail_terms() %} {{ name }}, cloudy_{{ name }}, {% endfor %}
        overcast,
        clear,
        murk,
        day_thunder,
        day_mist,
        day_snow,
        day_haze,
        cover,
        1
    )::float[]
{%- endmacro %}

{#
    For each `key` of the `days`, the lists that `fit_era_calibration` takes. Hours that have no report
    of their own are made up for in the proportion that the printed model gives them.
#}
{% macro calibration_samples(days, hours, key) -%}
    (
        select
            {{ key }},
            list(day_id) as day_ids,
            list(cloudless_w_m2 * estimate_w_m2 / reported_w_m2) as cloudless,
            flatten(list({{ calibration_terms() }})) as terms,
            list(reference_w_m2) as measured,
            list(fold) as folds,
            list(era) as eras
        from {{ hours }}
        inner join {{ days }} using (site_key, date)
        inner join
            (
                select site_key, date, sum(printed_w_m2) as reported_w_m2
                from {{ hours }}
                group by all
            ) using (site_key, date)
        where reported_w_m2 > 0
        group by {{ key }}
    )
{%- endmacro %}

{% macro fit_era(era) -%}
    fit_era_calibration(
        day_ids, cloudless, terms, measured, folds, eras, {{ era }}, {{ high_terms() | length }}
    )
{%- endmacro %}

{# Each day of the `fits`, as fitted and as held out, with its row of the `days`. #}
{% macro fitted_days(fits, days, key) -%}
    (
        from
            (
                select
                    {{ key }},
                    unnest(days)::bigint as day_id,
                    unnest(fitted) as fitted_w_m2,
                    unnest(held_out) as held_out_w_m2
                from {{ fits }}
            )
        inner join {{ days }} using ({{ key }}, day_id)
    )
{%- endmacro %}

{# The rise of `value` from `n` hours before to `n` after, within +-`most`; NULL across a gap. #}
{% macro change_over(value, hour_number, window, n, most) -%}
    {% set rise = "lead(%s, %d) over %s - lag(%s, %d) over %s" %}
    {% set change = rise % (value, n, window, value, n, window) %}
    case
        when {{ rise % (hour_number, n, window, hour_number, n, window) }} = {{ 2 * n }}
        then sign({{ change }}) * least(abs({{ change }}), {{ most }})
    end
{%- endmacro %}

{# The irradiance of a row of `int_calibration_hours`. `parameters` are coefficients, then a level. #}
{% macro calibrated_hour(parameters) -%}
    cloudless_w_m2
    * ({{ parameters }})[-1]
    * calibrated_transmittance(list_dot_product({{ calibration_terms() }}, ({{ parameters }})[:-2]))
{%- endmacro %}
