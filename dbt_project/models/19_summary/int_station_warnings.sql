-- One row per thing that needs attention at a station: its shade, its sensor or its QC.
{{ config(materialized="replaced_view") }}
with
    -- These faults take a series off the clear sky too, and have warnings of their own.
    explained as (
        select site_id, product
        from {{ ref("unit_suspects") }}
        union
        select site_id, product
        from {{ ref("int_swaps") }}
        union
        select site_id, product
        from {{ ref("int_bright_nights") }}
        where is_throughout
        union
        select site_id, product
        from {{ ref("sensor_faults") }}
        where variable = 'ghi'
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
    'shading' as topic,
    site_id,
    product,
    format(
        'On clear days it reads up to {:.0f}% low with the sun at azimuths {:.0f}-{:.0f} and under {:.0f} degrees.',
        deficit_pct,
        from_deg,
        to_deg,
        up_to_deg
    ) as message,
    format(
        'Under [sites.{}]: exclude = [{} months = {}, {} = "{:02d}:00", reason = "shaded" {}]',
        {{ toml_key("site_id") }},
        '{',
        months::varchar,
        if(is_morning, 'before', 'after'),
        if(is_morning, last + 1, first),
        '}'
    ) as fix
from shades
union all
select
    'sensor',
    site_id,
    product,
    string_agg(
        format('Its {} {}. {}', upper(variable), {{ sensor_fault_in_words() }}, evidence),
        ' '
        order by variable desc, from_date, kind
    )
    || ' No fit learns from those days.',
    'Check the sensor''s calibration and soiling. To keep those days out of its means and scores too: '
    || {{
        toml_rules(
            "site_id",
            "exclude",
            toml_rule("product", "from_date", "to_date", "'reason = \"sensor fault\"'"),
            "from_date, to_date",
        )
    }}
from {{ ref("sensor_faults") }}
group by site_id, product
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
where
    variable = 'ghi'
    and (
        (
            reason = 'envelope'
            and (site_id, product) not in (select (site_id, product) from explained)
        )
        or (reason = 'copied' and daylight_hours_pct >= 1)
    )
