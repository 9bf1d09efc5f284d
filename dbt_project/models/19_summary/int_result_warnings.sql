-- One row per thing that needs attention in the results.
{{ config(materialized="replaced_view", access="private") }}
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
            site_id,
            splice,
            format(
                'Mapping makes the step at the seam ({}) worse: {:+.1f} W/m2, from {:+.1f} ({}).',
                strftime(seam_date, '%B %Y'),
                step_w_m2,
                raw_step_w_m2,
                variable
            ),
            'Take no trend across the seam; or set train to the years nearest it.'
        from {{ ref("splices") }}
        where has_worse_seam
        union all
        select distinct
            'splice',
            site_id,
            splice,
            format('Its reference {} {}, and the mapping inherits that.', reference, fault),
            null
        from {{ ref("splices") }}
        inner join
            (select site_id, product as reference, fault from {{ ref("station_faults") }}) using (
                site_id, reference
            )
        union all
        select
            'splice',
            null,
            name,
            format('No site or cell has both {} and {}.', source, reference),
            'Check the names against the table series.'
        from {{ ref("stg_splices") }}
        anti join {{ ref("int_splice_plans") }} using (name)
        where name not in (select splice from {{ ref("grid_splice_scores") }})
        union all
        select
            'break', site_id, product, format('{}: {}', strftime(date, '%B %Y'), explanation), null
        from {{ ref("breaks") }}
        semi join {{ ref("int_source_series") }} using (site_id, product, variable)
        where variable = 'ghi'
        union all
        select
            'gaps',
            site_id,
            product,
            if(
                abs(bias_pct) >= 1,
                format(
                    'The {:,} days that its months lack were unusually {}, so its means read about {:.0f}% {}.',
                    n_lost,
                    if(bias_pct > 0, 'dark', 'bright'),
                    abs(bias_pct),
                    if(bias_pct > 0, 'high', 'low')
                ),
                format(
                    'Its months lack {:.0f}% of their days, and nothing shows what those were like. If they were dark, its means read high.',
                    100 * n_unread / n_days
                )
            ),
            'Add a satellite series for this site: the months then take the missing days from it.'
        from {{ ref("int_unfilled_gaps") }}
        inner join {{ ref("int_source_series") }} using (site_id, series_id)
        where abs(bias_pct) >= 1 or n_unread >= 0.1 * n_days
        union all
        select *
        from {{ ref("int_airport_warnings") }}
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
