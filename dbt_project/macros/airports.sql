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

{# The calibration's cloud terms: each amount in each band of height, in feet. #}
{% macro cloud_terms() %}
    {% set terms = [] %}
    {% for amount in ["FEW", "SCT", "BKN", "OVC"] %}
        {% for low, high in [
            (0, 1000),
            (1000, 2000),
            (2000, 4000),
            (4000, 7000),
            (7000, 12001),
            (12001, 18001),
            (18001, 999999),
        ] %}
            {% do terms.append(
                "amount = '%s' and base_ft >= %d and base_ft < %d" % (amount, low, high)
            ) %}
        {% endfor %}
    {% endfor %}
    {{ return(terms) }}
{% endmacro %}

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

{# The reports of `relation` cut at the clock hours. Each stands until the next, for an hour at most. #}
{% macro report_pieces(relation) -%}
    (
        with
            spans as (
                select
                    *,
                    least(lead(at_s) over by_time, at_s + 3600) as until_s,
                    if(
                        lead(at_s) over by_time <= at_s + 3600,
                        lead(sky_cover) over by_time,
                        sky_cover
                    ) as next_sky_cover
                from {{ relation }}
                -- Of reports at one time, all but the last stand for no time at all.
                window by_time as (partition by site_key order by at_s, rule desc nulls last, rank)
            ),
            cut as (
                select *, (floor(at_s / 3600) * 3600)::bigint + unnest([0, 3600]) as hour_s
                from spans
            )
        select
            *,
            greatest(at_s, hour_s) as from_s,
            least(until_s, hour_s + 3600) - from_s as seconds,
            make_timestamp((hour_s - utc_offset_s) * 1000000) as start_utc
        from cut
        where seconds > 0
    )
{%- endmacro %}

{% macro time_mean(value, condition="true") -%}
    sum(seconds * ({{ value }})) filter ({{ condition }})
    / sum(seconds) filter (({{ condition }}) and ({{ value }}) is not null)
{%- endmacro %}
