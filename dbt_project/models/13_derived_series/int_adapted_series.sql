-- One row per corrected or fused series, with what it starts from and the fit that makes it.
with
    ghi as (
        select
            site_id,
            'corrected' as derivation,
            product as source_product,
            series_id as source_id,
            method,
            resolution = 'hour' as has_own_hours,
            explanation as origin,
            fit_reference_id,
            parameters,
            season_weights
        from {{ ref("corrections") }}
        where method is not null
        union all
        select
            site_id,
            'fused',
            members[1],
            hash(site_id, members[1], 'ghi'),
            'context',
            true,
            format(
                '{} in one fit, which beat each alone on held-out {}s of {}; where one is missing, the best corrected product that has the hour.',
                array_to_string(inputs, ' and '),
                holdout,
                reference
            ),
            reference_id,
            parameters,
            season_weights
        from {{ ref("int_fusions") }}
        where has_won
    ),
    named as (
        select ghi.*, format(name_pattern, source_product) as product
        from ghi
        inner join {{ ref("derivations") }} using (derivation)
    ),
    daily as (from {{ ref("int_sampled_series") }} where resolution = 'day'),
    series as (
        select *, 'ghi' as variable
        from named
        union all
        select
            site_id,
            derivation,
            source_product,
            source_id,
            splits.method,
            true,
            case
                when variable = 'dhi'
                then 'The GHI of this product, less its DNI on the horizontal.'
                when splits.method = 'context'
                then
                    format(
                        'DNI with the method "context", the best on held-out {}s of {}, refitted on all.',
                        holdout,
                        reference
                    )
                when splits.method = 'closure'
                then
                    format(
                        'DNI unchanged but for closure: no method did better on held-out {}s of {}.',
                        holdout,
                        reference
                    )
                else 'DNI moved as far as the Erbs model moves it for the change in GHI.'
            end,
            case
                when splits.method != 'context'
                then fit_reference_id
                when variable = 'dhi' and 'dhi' in [score.variable for score in scores]
                then hash(site_id, reference, 'dhi')
                else hash(site_id, reference, reference_variable)
            end,
            splits.parameters,
            splits.season_weights,
            product,
            variable
        from (select *, unnest(['dni', 'dhi']) as variable from {{ ref("int_splits") }}) as splits
        inner join named using (site_id, product, derivation)
        union all
        select
            ghi.* replace (
                'separation' as method,
                format(
                    '{} moved as far as a daily separation model moves it for the change in GHI.',
                    upper(own.variable)
                ) as origin
            ),
            own.variable
        from named as ghi
        inner join daily as own on ghi.site_id = own.site_id and source_product = own.product
        where own.variable in ('dni', 'dhi') and source_id in (select series_id from daily)
    )
select *, {{ series_id() }} as series_id
from series
