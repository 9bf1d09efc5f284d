-- One row per product whose unit is wrong, throughout or in part.
{{ config(materialized="replaced_view") }}
with
    changes as (
        select
            *,
            if(
                is_daylight_mean, 'daylight_means = true', format('multiply = {:.6g}', factor)
            ) as remedy,
            {{
                toml_rule(
                    "product",
                    "if(is_from_start, null, from_date)",
                    "if(is_to_end, null, to_date)",
                    "'variables = ' || to_json(variables)::varchar, remedy",
                )
            }} as rule
        from {{ ref("int_unit_changes") }}
    )
select
    'units' as topic,
    site_id,
    product,
    format(
        '{} {}: its brightest days are then {:.3g} times the clear sky. Those days are left out.',
        case
            when bool_and(is_daylight_mean)
            then 'Its values are means over daylight'
            when count(remedy) > 0
            then 'It seems to be in another unit'
            else 'It is on another scale'
        end,
        {{ periods_in_words("from_date", "to_date") }},
        arg_min(peak_index, from_date)
    ) as message,
    if(
        count(remedy) > 0,
        'If they are otherwise sound, rescale them. '
        || {{ toml_rules("site_id", "adjust", "if(remedy is null, null, rule)", "from_date") }},
        'No known unit fits. Find the factor, and give it as multiply in the site''s adjust.'
    ) as fix
from changes
group by site_id, product
union all
select
    'units',
    site_id,
    product,
    format(
        'Its brightest days are {:.3g} times the clear sky{}.',
        peak_index,
        if(is_daylight_mean, ': its values are means over daylight, not over 24 hours', '')
    ),
    case
        when is_daylight_mean
        then
            {{
                toml_rules(
                    "site_id",
                    "adjust",
                    toml_rule("product", "null", "null", "'daylight_means = true'"),
                    "product",
                )
            }}
        when likely_unit is not null
        then 'If it is read as W/m2, set for its series: unit = "' || likely_unit || '"'
        else
            'No one unit fits in every season. Check unit and interval in its source, and the site''s coordinates.'
    end
from {{ ref("unit_suspects") }}
group by site_id, product, peak_index, likely_unit, is_daylight_mean
