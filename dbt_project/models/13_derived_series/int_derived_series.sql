-- One row per series that is fitted on source series.
{{ partitioned_by(ref("int_derived_builds"), reads="days") }}
with
    splices as (
        select *
        from {{ ref("int_splice_plans") }}
        semi join
            (from {{ ref("int_splice_fits") }} where left_out = {{ no_fold() }}) using (plan_id)
    ),
    derived as (
        select
            source_id,
            'meyers_dale_calibrated' as product,
            null as resolution,
            origin,
            reference_id as fit_reference_id
        from {{ ref("int_calibrated_airports") }}
        union all
        select
            source_id,
            source || '_mapped',
            null,
            format('{} mapped onto {} ({}).', source, reference, chosen_method),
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
        union all
        select *
        from {{ ref("int_homogenised_series") }}
    )
select
    site_id,
    site_key,
    derived.product,
    coalesce(derived.variable, sources.variable) as variable,
    coalesce(derived.series_id, hash(site_id, derived.product, sources.variable)) as series_id,
    'corrected' as kind,
    coalesce(derived.resolution, sources.resolution) as resolution,
    is_typical_year,
    derived.origin,
    is_airport_model,
    false as is_trial,
    derived.fit_reference_id,
    source_id
from
    (
        select source_id, product, variable, series_id, origin, fit_reference_id
        from {{ ref("int_adapted_series") }}
        union all by name
        select *
        from derived
    ) as derived
inner join
    {{ in_batch(ref("int_source_series")) }} as sources on derived.source_id = sources.series_id
