{# Rules that stand in for missing cloud heights or amounts, from the mildest. #}
{% macro sky_rules() %}
    {{
        return(
            [
                "some_heights",
                "total_cover",
                "ceiling_heights",
                "typical_heights",
                "ceiling_only",
                "no_ceiling",
            ]
        )
    }}
{% endmacro %}

{# What stands in for an hour's missing input. Large tables hold a name's place in this list. #}
{% macro fallbacks() %}
    {% set cloud = sky_rules() + ["cloud_missing", "cloud_interpolated"] %}
    {% set dew_point = ["dew_point_day", "dew_point_climatology", "dew_point_assumed"] %}
    {{ return(cloud + dew_point + ["pressure_day", "pressure_climatology", "pressure_standard"]) }}
{% endmacro %}

{% macro fallback(name) -%} {{ fallbacks().index(name) + 1 }}::tinyint {%- endmacro %}

{#
    The nearest known values of `value` before and after each hour of a day, and a straight line
    between them unless too many daylight hours are missing. Needs the windows `so_far`, `from_now`.
#}
{% macro bridge_ends(value) -%}
    last_value(
        if(
            {{ value }} is null, null, {'tc':{{ value }}, 'at':epoch(start_utc), 'n':n_daylight}
        ) ignore nulls
    ) over so_far as {{ value }}_before,
    first_value(
        if(
            {{ value }} is null,
            null,
            {'tc':{{ value }}, 'at':epoch(start_utc), 'n':n_daylight - is_daylight::integer}
        ) ignore nulls
    ) over from_now as {{ value }}_after
{%- endmacro %}

{% macro bridged(value) -%}
    {% set before, after = value ~ "_before", value ~ "_after" %}
    case
        when
            coalesce({{ after }}.n, n_in_day) - coalesce({{ before }}.n, 0)
            <= {{ setting("meyers_dale.max_gap_hours") }}
        then
            coalesce(
                {{ before }}.tc
                + ({{ after }}.tc - {{ before }}.tc)
                * (epoch(start_utc) - {{ before }}.at)
                / nullif({{ after }}.at - {{ before }}.at, 0),
                {{ before }}.tc,
                {{ after }}.tc
            )
    end
{%- endmacro %}

{#
    How long each of the `reports` stands. One with a `sky_cover` stands until the next such, for an
    hour at most; any other for no time. `is_whole` marks one that has its hour to itself.
    The columns named in `previous` are also given for the report before, which came `since_s` earlier.
#}
{% macro report_spans(reports, previous=[]) -%}
    select
        * exclude (rank, place_s),
        place_s - lag(place_s) over by_time as since_s,
        {% for name in previous %} lag({{ name }}) over by_time as previous_{{ name }}, {% endfor %}
        at_s - (at_s % 3600 + 3600) % 3600 as own_hour_s,
        lead(if(sky_cover is null, null, place_s) ignore nulls) over by_time - place_s as wait_s,
        if(wait_s <= 3600, lead(sky_cover ignore nulls) over by_time, sky_cover) as next_sky_cover,
        if(sky_cover is null, at_s, at_s + least(wait_s, 3600)) as until_s,
        at_s = own_hour_s
        and until_s > at_s
        and coalesce(since_s > 0, true)
        and coalesce(lead(place_s) over by_time - place_s >= 3600, true) as is_whole
    from {{ reports }}
    -- Of reports at one time, all but the last stand for no time at all.
    window by_time as (order by place_s, rule desc nulls last, rank)
{%- endmacro %}

{# Such `spans`, cut at the clock hours. #}
{% macro report_pieces(spans) -%}
    (
        select *, least(until_s, hour_s + 3600) - from_s as seconds
        from
            (
                select *, own_hour_s as hour_s, at_s as from_s
                from {{ spans }}
                union all
                select *, own_hour_s + 3600, own_hour_s + 3600
                from {{ spans }}
                where until_s > own_hour_s + 3600
            )
    )
{%- endmacro %}

{# The cloud transmittance that a series' `derivation` takes from a row of `int_airport_skies`. #}
{% macro own_transmittance() -%}
    case
        derivation
        when 'modelled'
        then tc
        when 'low_cloud'
        then low_tc
        when 'three_hourly'
        then thinned_tc
        when 'cloud_formula'
        then 1 - 0.75 * power(sky_cover, 3.4)  -- Kasten and Czeplak 1980.
    end::double
{%- endmacro %}
