-- One row per series that is fitted on source series.
{{ partitioned_by(ref("int_derived_builds")) }}
with
    splices as (
        select *
        from {{ ref("int_splice_plans") }}
        semi join
            (from {{ ref("int_splice_fits") }} where left_out = {{ no_fold() }}) using (plan_id)
    ),
    derived as (
        select
            series_id as source_id,
            product || '_corrected' as product,
            null as resolution,
            explanation as origin,
            fit_reference_id
        from {{ ref("corrections") }}
        where method is not null
        union all
        select
            series_id,
            'meyers_dale_calibrated',
            null,
            format('The Meyers-Dale model, calibrated on {} at {}.', reference, reference_site_id),
            reference_id
        from {{ ref("int_source_matches") }}
        semi join {{ ref("int_calibrations") }} using (match_id)
        union all
        select
            source_id,
            source || '_mapped',
            null,
            format('{} mapped onto {} by quantiles.', source, reference),
            reference_id
        from splices
        union all
        select
            source_id,
            name,
            resolution,
            format('{} where it exists, and {}_mapped elsewhere.', reference, source),
            reference_id
        from splices
        union all
        select distinct
            series_id,
            product || '_filled',
            'day',
            format('{} with missing days taken from neighbours.', product),
            series_id
        from {{ ref("int_fill_neighbours") }}
    )
select
    site_id,
    site_key,
    derived.product,
    variable,
    {{ series_id("derived.product") }} as series_id,
    'corrected' as kind,
    coalesce(derived.resolution, sources.resolution) as resolution,
    is_typical_year,
    derived.origin,
    is_airport_model,
    false as is_trial,
    derived.fit_reference_id,
    source_id
from derived
inner join
    {{ in_batch(ref("int_source_series")) }} as sources on derived.source_id = sources.series_id
