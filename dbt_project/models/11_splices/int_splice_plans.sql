-- One row per splice, site and variable that has both products, at the coarser of their
-- resolutions.
{{ partitioned_by(ref("int_site_builds"), reads="days") }}
with
    series as (from {{ in_batch(ref("int_source_series")) }}),
    plans as (
        select
            splices.*,
            sources.site_id,
            sources.variable,
            sources.quantity,
            sources.is_sunlight,
            sources.is_horizontal,
            sources.series_id as source_id,
            targets.series_id as reference_id,

            ['hour', 'day', 'month'][
                greatest(
                    list_position(['hour', 'day', 'month'], sources.resolution),
                    list_position(['hour', 'day', 'month'], targets.resolution)
                )
            ] as resolution
        from {{ ref("stg_splices") }} as splices
        inner join series as sources on splices.source = sources.product
        inner join
            series as targets
            on splices.reference = targets.product
            and sources.site_id = targets.site_id
            and sources.variable = targets.variable
        where coalesce(list_contains(sites, sources.site_id), true)
    )
select
    * exclude (sites),
    {{ series_id("splice") }} as plan_id,
    {{ series_id("mapped_product") }} as mapped_id
from plans
qualify
    case
        when count(*) over (partition by source_id) > 1
        then
            error(
                format(
                    'sunhouse.toml, splices: two splices would build {} at {}. Give them different sites.',
                    mapped_product,
                    site_id
                )
            )
        when
            count(*) over (partition by site_id, variable, splice) > 1
            or plan_id in (select series_id from series)
        then
            error(
                format(
                    'sunhouse.toml, splices: the name "{}" is used twice at {}. Choose another.',
                    splice,
                    site_id
                )
            )
        else true
    end
