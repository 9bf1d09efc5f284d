-- One row per thing that needs attention in the results.
{{ config(materialized="view") }}
select *
from
    (
        select distinct
            'validation',
            site_id,
            product,
            'It has under a year of pairs, so its scores may not hold for other seasons.',
            null
        from {{ ref("validation") }}
        semi join
            (from {{ ref("int_source_series") }} where not is_trial) using (
                site_id, product, variable
            )
        where is_short_record
        union all
        select 'correction', site_id, product, explanation, null
        from {{ ref("corrections") }}
        semi join {{ ref("int_source_matches") }} using (series_id)
        where status = 'unfitted'
        union all
        select
            'splice',
            site_id,
            splice,
            case
                when status = 'unfitted'
                then format('{} is unfitted: {}.', variable, reason)
                when has_drift
                then
                    format(
                        'The bias of {} against {} drifts by {:+.1f} W/m2 across their overlap ({}), so the mapping may not hold outside it.',
                        source,
                        reference,
                        drift_w_m2,
                        variable
                    )
                else
                    format(
                        '{} is nearer the ground than the reference {} ({}).',
                        source,
                        reference,
                        variable
                    )
            end,
            if(status = 'fitted' and not has_drift, 'Consider swapping source and reference.', null)
        from {{ ref("splices") }}
        where status = 'unfitted' or has_drift or nearer_ground = source
        union all
        select
            'splice',
            null,
            name,
            format('No site or cell has both {} and {}.', source, reference),
            'Check the names against the table series.'
        from {{ ref("stg_splices") }}
        anti join {{ ref("int_splice_plans") }} using (name)
        where name not in (select splice from {{ ref("grid_differences") }})
        union all
        select
            'break', site_id, product, format('{}: {}', strftime(date, '%B %Y'), explanation), null
        from {{ ref("breaks") }}
        semi join {{ ref("int_source_series") }} using (site_id, product, variable)
        where variable = 'ghi'
        union all
        select
            'grid',
            null,
            product,
            format(
                '{:.0f}% of its sunlit values were missing or filtered.',
                100 - 100 * sum(n_good) / sum(n_sunlit)
            ),
            'See grid_quality.'
        from {{ ref("grid_quality") }}
        group by product
        having sum(n_good) < 0.8 * sum(n_sunlit)
    ) as found(topic, site_id, product, message, fix)
