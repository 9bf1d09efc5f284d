-- One row per product whose stamps are off the sun.
{{ config(materialized="replaced_view") }}
with
    records as (
        select site_id, product, min(date) as first_date, max(date) as last_date
        from {{ ref("int_clock_days") }}
        inner join {{ ref("int_sampled_series") }} using (site_id, series_id)
        where has_middle
        group by all
    ),
    periods as (
        select
            *,
            -- Clocks mostly slip by hours and half hours, and the offset is good to ten minutes.
            - if(
                abs(offset_min - 30 * round(offset_min / 30)) <= 10,
                30 * round(offset_min / 30),
                15 * round(offset_min / 15)
            )::integer as shift_minutes,
            {{
                toml_rule(
                    "product",
                    "if(from_date > first_date + 7, from_date, null)",
                    "if(to_date < last_date - 7, to_date, null)",
                    "'shift_minutes = ' || shift_minutes",
                )
            }} as rule
        from {{ ref("clock_offsets") }}
        inner join records using (site_id, product)
        inner join (select site_id, longitude from {{ ref("int_sites") }}) using (site_id)
    )
select
    'clock' as topic,
    site_id,
    product,
    format(
        'Its stamps run {:.0f} minutes {} from {} to {}{}.',
        abs(median(offset_min)),
        if(median(offset_min) > 0, 'late', 'early'),
        min(from_date),
        max(to_date),
        if(count(*) > 1, format(', in {} periods', count(*)), '')
    ) as message,
    case
        when
            bool_and(
                to_date - from_date between 120 and 270
                and abs(offset_min - 60) <= 15
                and (from_date > first_date + 7 or to_date < last_date - 7)
            )
        then
            'It looks like daylight saving. If the stamps are local time, name the zone in its source, as in time_zone = "America/Chicago". Or move them. '
        when bool_and(abs(offset_min - 8 * longitude) <= 10)
        then
            'Check stamp and time_zone in its source, and the sign of the longitude. Or move the stamps. '
        else 'Check stamp and time_zone in its source. Or move the stamps. '
    end
    || {{ toml_rules("site_id", "adjust", "rule", "from_date") }} as fix
from periods
group by site_id, product
