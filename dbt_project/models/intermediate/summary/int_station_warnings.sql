-- One row per thing that needs attention at a station: its clock, shade, unit or QC.
{{ config(materialized="view") }}
with
    clocks as (
        select
            site_id,
            product,
            count(*) as n_periods,
            min(from_date) as from_date,
            max(to_date) as to_date,
            median(offset_min) as offset_min,
            bool_and(
                to_date - from_date between 120 and 270 and abs(offset_min - 60) <= 15
            ) as is_summer_time
        from {{ ref("clock_offsets") }}
        group by site_id, product
    ),
    shades as (
        select
            site_id,
            product,
            min(azimuth_deg) - 7.5 as from_deg,
            max(azimuth_deg) + 7.5 as to_deg,
            max(elevation_deg) + 2.5 as up_to_deg,
            max(deficit_pct) as deficit_pct,
            first_hour < 12 as is_morning,
            min(first_hour) as first,
            max(last_hour) as last,
            list_sort(list_distinct(flatten(list(months)))) as months
        from {{ ref("shading") }}
        group by site_id, product, is_morning
    )
select
    'clock' as topic,
    site_id,
    product,
    format(
        'Its stamps run {:.0f} minutes {} from {} to {}{}.',
        abs(offset_min),
        if(offset_min > 0, 'late', 'early'),
        from_date,
        to_date,
        if(n_periods > 1, format(', in {} periods', n_periods), '')
    ) as message,
    case
        when is_summer_time
        then
            'It looks like daylight saving. In its source, name the zone, as in: time_zone = "America/Chicago"'
        else
            format(
                'In its source, check stamp; or move the zone {} by {:.0f} minutes. For stamps now read as UTC: time_zone = "{}{:02d}:{:02d}"',
                if(offset_min > 0, 'east', 'west'),
                n_quarters * 15::double,
                if(offset_min > 0, '+', '-'),
                divide(n_quarters, 4),
                n_quarters % 4 * 15
            )
    end as fix
from (select *, abs(round(offset_min / 15))::integer as n_quarters from clocks)
union all
select
    'shading',
    site_id,
    product,
    format(
        'On clear days it reads up to {:.0f}% low with the sun at azimuths {:.0f}-{:.0f} and under {:.0f} degrees.',
        deficit_pct,
        from_deg,
        to_deg,
        up_to_deg
    ),
    format(
        'Under [sites.{}]: exclude = [{} months = {}, {} = "{:02d}:00", reason = "shaded" {}]',
        {{ toml_key("site_id") }},
        '{',
        months::varchar,
        if(is_morning, 'before', 'after'),
        if(is_morning, last + 1, first),
        '}'
    )
from shades
union all
select
    'units',
    site_id,
    product,
    format('Its brightest days are {:.3g} times the clear sky.', peak_index),
    coalesce(
        'If it is read as W/m2, set for its series: unit = "' || likely_unit || '"',
        'Check unit and interval in its source, and the site''s coordinates.'
    )
from {{ ref("unit_suspects") }}
union all
select
    'quality',
    site_id,
    product,
    case
        reason
        when 'envelope'
        then
            format(
                'It is off the clear sky for months on end, which costs {:.0f}% of daylight hours.',
                daylight_hours_pct
            )
        else
            format(
                'Ground values that are copies of an estimate cost {:.0f}% of daylight hours.',
                daylight_hours_pct
            )
    end,
    if(
        reason = 'envelope',
        'Check the sensor''s calibration and soiling.',
        'They are left out, since they flatter the estimate.'
    )
from {{ ref("qc_losses") }}
where variable = 'ghi' and (reason = 'envelope' or (reason = 'copied' and daylight_hours_pct >= 1))
