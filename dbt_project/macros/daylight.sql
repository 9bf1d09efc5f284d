{# The sun's declination on a date, in radians, to a quarter of a degree (Spencer 1971). #}
{% macro declination(date) -%}
    {% set angle = "(2 * pi() * (dayofyear(" ~ date ~ ") - 1) / 365)" %}
    (
        0.006918
        - 0.399912 * cos({{ angle }})
        + 0.070257 * sin({{ angle }})
        - 0.006758 * cos(2 * {{ angle }})
        + 0.000907 * sin(2 * {{ angle }})
        - 0.002697 * cos(3 * {{ angle }})
        + 0.00148 * sin(3 * {{ angle }})
    )
{%- endmacro %}

{# The share of a day for which the sun's centre is above a geometric elevation. #}
{% macro daylight_share(latitude, date, horizon_deg=0) -%}
    (
        acos(
            least(
                greatest(
                    sin(radians({{ horizon_deg }}))
                    / (cos(radians({{ latitude }})) * cos({{ declination(date) }}))
                    - tan(radians({{ latitude }})) * tan({{ declination(date) }}),
                    -1
                ),
                1
            )
        )
        / pi()
    )
{%- endmacro %}

{# Minutes on a 24-hour dial, as -720 to 720. #}
{% macro within_half_a_day(minutes) -%}(({{ minutes }} + 720 + 14400) % 1440 - 720) {%- endmacro %}

{# A day's mean sun at the top of the atmosphere, to a few percent, where no ephemeris is at hand. #}
{% macro daily_toa(latitude, date) -%}
    {% set share = daylight_share(latitude, date) %}
    (
        {{ normal_on(date) }} * (
            sin(radians({{ latitude }})) * sin({{ declination(date) }}) * {{ share }}
            + cos(radians({{ latitude }}))
            * cos({{ declination(date) }})
            * sin(pi() * {{ share }})
            / pi()
        )
    )
{%- endmacro %}
