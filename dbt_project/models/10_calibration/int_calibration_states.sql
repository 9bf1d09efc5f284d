-- One row per airport and usable state of the sky, with its low and high cover and its layers by
-- amount and height, averaged over the choices that a fallback leaves.
{{ config(materialized="replaced_view", access="private") }}
with
    layers as (
        select
            *,
            if(
                base_ft <= {{ setting("meyers_dale.instrument_ceiling_ft") }}, 'low', 'high'
            ) as level,
            coalesce(
                [0.19, 0.44, 0.75, 1][list_position(['FEW', 'SCT', 'BKN', 'OVC'], amount)], 0
            ) as share
        from
            (
                from {{ ref("int_layers_reported") }}
                union all
                from {{ ref("int_layers_inferred") }}
            )
    ),
    choices as (
        select
            state_id,
            max(if(level = 'low', share, 0)) as cover,
            max(share) as any_cover,
            {% for name, test in layer_terms("low").items() | list + layer_terms(
                "high"
            ).items() | list %}
                sum((({{ test }}) is true)::integer) as {{ name }},
            {% endfor %}
        from layers
        group by state_id, choice
    ),
    states as (select state_id, avg(columns(* exclude (state_id)))::float from choices group by all)
select
    site_key,
    rule,
    states.* exclude (any_cover),
    greatest(coalesce(total_tenths / 10, any_cover) - cover, 0)::float as high_cover
from {{ in_batch(ref("int_sky_states"), "site_key") }}
inner join {{ in_batch(ref("int_sky_transmittances"), "site_key") }} using (site_key, state_id)
inner join states using (state_id)
