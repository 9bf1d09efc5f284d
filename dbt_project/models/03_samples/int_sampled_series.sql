-- One row per series that comes as samples, from files or a grid.
select
    site_id,
    hash(site_id) as site_key,
    product,
    variable,
    series_id,
    arg_max(kind, rank) as kind,
    case when bool_or(resolution = 'sample') then 'hour' else min(resolution) end as resolution,
    bool_and(is_typical_year) as is_typical_year,
    if(
        bool_or(file_id is not null),
        'Read from files.',
        'Inverse-distance mean of the four nearest grid cells.'
    ) as origin
from {{ ref("int_segments") }}
group by site_id, product, variable, series_id
