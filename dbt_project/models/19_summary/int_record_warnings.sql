-- One row per fault of a record: its place, a dead sensor, a copy, a swap or a bright night.
{{ config(materialized="replaced_view") }}
with
    series as (from {{ ref("int_sampled_series") }}),
    repeats as (
        select *
        from {{ ref("int_repeats") }}
        inner join series using (site_id, series_id)
        inner join
            (
                select series_id, count(*) as n_days from {{ ref("int_day_levels") }} group by all
            ) using (series_id)
        -- Providers fill short gaps with days of another year, which does a long record no harm.
        where kind = 'ground' or to_date - from_date + 1 >= least(14, 0.02 * n_days)
        qualify rank() over (partition by site_id, product order by variable != 'ghi', variable) = 1
    )
select
    'place' as topic,
    site_id,
    null as product,
    format(
        '{}: {} latitude {:+g}, longitude {:+g}.{}',
        case
            mistake
            when 'swapped'
            then 'Its latitude and longitude seem to be swapped'
            when 'both'
            then 'Both its coordinates seem to have the wrong sign'
            else 'Its ' || mistake || ' seems to have the wrong sign'
        end,
        if(
            is_shown_by_sun,
            'its data follows the sun at',
            'unless utc_offset_h is wrong, it lies at'
        ),
        latitude,
        longitude,
        if(is_shown_by_sun, ' Its data is left out until that is put right.', '')
    ) as message,
    format(
        'Under [sites.{}]: {}',
        {{ toml_key("site_id") }},
        concat_ws(
            ' and ',
            if(mistake = 'longitude', null, 'latitude = ' || latitude),
            if(mistake = 'latitude', null, 'longitude = ' || longitude)
        )
    ) as fix
from {{ ref("int_misplaced_sites") }}
union all
select
    'sensor',
    site_id,
    product,
    format(
        'It reads far too little {}, as {}. That leaves out {} day{}.',
        {{ periods_in_words("from_date", "to_date") }},
        if(kind = 'ground', 'a dead or covered sensor does', 'if zeros stood for missing values'),
        sum(to_date - from_date + 1),
        if(sum(to_date - from_date + 1) = 1, '', 's')
    ),
    if(
        kind = 'ground',
        'Check the station''s log for snow, dirt or a failure.',
        'List the code under missing in its source.'
    )
from {{ ref("int_dead_spans") }}
inner join series using (site_id, series_id)
group by site_id, product, kind
union all
select
    'repeat',
    site_id,
    product,
    format(
        'Its {} {} {} {}.{}',
        upper(variable),
        {{ periods_in_words("from_date", "to_date") }},
        if(
            arg_min(is_stuck, from_date),
            'repeats, day after day, its reading of',
            'repeats an earlier stretch, which starts on'
        ),
        arg_min(source_date, from_date),
        if(kind = 'ground', ' The later days are left out.', '')
    ),
    'Replace the copy with the true values.' || if(
        kind = 'ground',
        '',
        ' Or leave it out. '
        || {{
            toml_rules(
                "site_id",
                "exclude",
                toml_rule("product", "from_date", "to_date", "'reason = \"copy\"'"),
                "from_date",
            )
        }}
    )
from repeats
group by site_id, product, variable, kind
union all
select
    'columns',
    site_id,
    product,
    format(
        'Its {} and {} are swapped {}.',
        upper(pair[1]),
        upper(pair[2]),
        if(
            bool_and(is_from_start and is_to_end),
            'throughout',
            {{ periods_in_words("from_date", "to_date") }}
        )
    ),
    {{
        toml_rules(
            "site_id",
            "adjust",
            toml_rule(
                "product",
                "if(is_from_start, null, from_date)",
                "if(is_to_end, null, to_date)",
                "'swap = ' || to_json(pair)::varchar",
            ),
            "from_date",
        )
    }}
from {{ ref("int_swaps") }}
group by site_id, product, pair
union all
select
    'columns',
    site_id,
    product,
    format(
        'Its {} is not dark at night: it reads about {:.3g} W/m2 on {} nights from {} to {}.',
        upper(variable),
        night_w_m2,
        n_nights,
        from_date,
        to_date
    ),
    if(
        is_throughout,
        'Check that its source names a column of sunlight, in the right time_zone; then check the sensor''s zero.',
        'Check the sensor''s zero and the logger''s clock.'
    )
from {{ ref("int_bright_nights") }}
