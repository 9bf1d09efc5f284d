{# Each of the `sites` with each of the `others` that is within `km` of it, itself included. #}
{% macro sites_within(sites, others, km) -%}
    (
        select
            own.site_id,
            other.site_id as other_site_id,
            geodesic_km(own.latitude, own.longitude, other.latitude, other.longitude) as distance_km
        from {{ sites }} as own
        inner join {{ others }} as other on abs(own.latitude - other.latitude) <= {{ km }} / 100
        where distance_km <= {{ km }}
    )
{%- endmacro %}

{# A grid cell's place, from its whole ten-thousandths of a degree. #}
{% macro cell_place() -%} lat_e4 / 1e4 as latitude, lon_e4 / 1e4 as longitude {%- endmacro %}
