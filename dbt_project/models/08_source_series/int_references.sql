-- One row per site and ground series that can judge estimates there: its own, and for an airport
-- with none the nearest.
{{ config(materialized="replaced_view", access="private") }}
select
    links.site_id,
    variable,
    ground.site_id as reference_site_id,
    ground.site_key as reference_site_key,
    product as reference,
    series_id as reference_id,
    distance_km,
    purpose = 'pyranometer' as is_neighbour,
    is_typical_year as is_typical_reference
from {{ in_batch(ref("int_site_links")) }} as links
inner join {{ ref("int_sampled_series") }} as ground on links.linked_site_id = ground.site_id
where kind = 'ground' and purpose in ('self', 'pyranometer')
