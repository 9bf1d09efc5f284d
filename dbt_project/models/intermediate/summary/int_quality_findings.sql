-- One row per sentence on what QC removed.
{{ config(materialized="ephemeral") }}
select
    site_id,
    3 as position,
    'quality' as topic,
    product,
    format(
        'QC removed {:.1f}% of the daylight hours of {}: {}.',
        sum(daylight_hours_pct),
        product,
        string_agg(
            format('{} {:.1f}%', replace(reason, '_', ' '), daylight_hours_pct),
            ', '
            order by n_hours desc, reason
        ) filter (daylight_hours_pct >= 0.05)
    ) as message
from {{ ref("qc_losses") }}
where variable = 'ghi'
group by site_id, product
