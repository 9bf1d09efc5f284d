-- One row per sentence on what QC removed.
{{ config(materialized="ephemeral") }}
with
    losses as (
        select
            site_id,
            product,
            sum(daylight_hours_pct) as lost_pct,
            list(replace(reason, '_', ' ') order by n_hours desc, reason) filter (
                daylight_hours_pct >= 0.05
            ) as tests,
            string_agg(
                format('{} {:.1f}%', replace(reason, '_', ' '), daylight_hours_pct),
                ', '
                order by n_hours desc, reason
            ) filter (daylight_hours_pct >= 0.05) as shares
        from {{ ref("qc_losses") }}
        where variable = 'ghi'
        group by all
    )
select
    site_id,
    3 as position,
    'quality' as topic,
    product,
    format(
        'QC removed {} daylight hours of {}{}.',
        if(lost_pct > 100 - 1e-9, 'all the', format('{:.1f}% of the', lost_pct)),
        product,
        case
            when tests = ['misplaced']
            then ', because the sun does not fit the site''s coordinates'
            when len(tests) = 1
            then format(' ({})', tests[1])
            else ': ' || shares
        end
    ) as message
from losses
