-- One row per corrected or fused GHI whose station has seen only a part of the year.
{{ config(materialized="ephemeral") }}
select
    'campaign' as topic,
    site_id,
    product,
    format(
        'The campaign of {} covers {:.0f}% of the year''s sun. Other months get only that share of a correction fitted to it, and the long-term mean is uncertain by {:.1f}%.',
        reference,
        100 * seen_share,
        sigma_pct
    ) as message,
    format(
        'A whole year of measurements would bring that to about {:.1f}%.', full_year_sigma_pct
    ) as fix
from {{ ref("int_adapted_errors") }}
where variable = 'ghi' and seen_share < 0.9
