-- One row per series that comes as samples, from files or a grid.
with
    series as (
        select
            site_id,
            hash(site_id) as site_key,
            product,
            variable,
            series_id,
            kind,
            is_typical_year,
            case
                when bool_or(resolution = 'sample') then 'hour' else min(resolution)
            end as resolution,
            min(first_local)::date as first_sampled,
            max(last_local)::date as last_sampled,
            if(
                bool_or(file_id is not null),
                'Read from files.',
                'Inverse-distance mean of the four nearest grid cells.'
            ) as origin
        from {{ ref("int_segments") }}
        group by site_id, product, variable, series_id, kind, is_typical_year
    )
select series.*, {{ nature() }}
from series
left join {{ ref("variables") }} using (variable)
where
    quantity is not null
    or error(
        format(
            'The variable "{}" of {} at {} has no row in the seed variables. Add one, or forget its files.',
            variable,
            product,
            site_id
        )
    )
