-- One row per site and state of the sky that the model can use, with its cloud transmittance over
-- bare ground and snow, averaged over the choices that a fallback leaves.
{{ partitioned_by(ref("int_site_builds"), reads="days") }}
{% set albedo = setting("meyers_dale.ground_albedo") %}
with
    layers as (
        select
            layers.*,
            amounts.sky_cover,
            cloud_transmittance(layers.coverage, if(amount = 'OVC', overcast, partial)) as passed,
            if(layers.coverage > 0, albedo, 0) as cloud_albedo,
            base_ft <= {{ setting("meyers_dale.instrument_ceiling_ft") }} as is_low
        from
            (
                from {{ ref("int_layers_reported") }}
                union all
                from {{ ref("int_layers_inferred") }}
            ) as layers
        inner join
            {{ ref("cloud_transmittances") }} as bands
            on base_ft between lowest_ft and highest_ft
            and bands.is_thin = (layers.is_thin and base_ft > 18000)
        left join {{ ref("cloud_amounts") }} as amounts using (amount)
    ),
    gains as (
        select
            *,
            reflectance_gain({{ albedo }} [1], cloud_albedo) as gain_1,
            reflectance_gain({{ albedo }} [2], cloud_albedo) as gain_2
        from layers
    ),
    choices as (
        select
            state_id,
            max(rule) as rule,
            coalesce(max(sky_cover), 0) as sky_cover,
            bool_or(not is_low and coverage > 0) as has_high_cloud,
            {% for name, seen in [("all", "true"), ("low", "is_low")] %}
                {% for ground in [1, 2] %}
                    coalesce(
                        product(passed) filter ({{ seen }}) * case
                            {{ setting("meyers_dale.reflectance") }}
                            when 'per_layer'
                            then product(gain_{{ ground }}) filter ({{ seen }})
                            when 'once'
                            then max(gain_{{ ground }}) filter ({{ seen }})
                            else
                                reflectance_gain(
                                    {{ albedo }} [{{ ground }}],
                                    max(cloud_albedo * coverage) filter ({{ seen }})
                                )
                        end,
                        1
                    ) as {{ name }}_{{ ground }},
                {% endfor %}
            {% endfor %}
        from gains
        group by state_id, choice
    ),
    states as (
        select
            state_id,
            list_position({{ sky_rules() }}, max(rule))::tinyint as rule,
            avg(sky_cover) as sky_cover,
            bool_and(has_high_cloud) as has_high_cloud,
            avg(all_1)::float as tc,
            avg(all_2)::float as snow_tc,
            avg(low_1)::float as low_tc,
            avg(low_2)::float as low_snow_tc
        from choices
        group by state_id
    )
select site_key, states.* replace (coalesce(total_tenths / 10, sky_cover) as sky_cover)
from {{ in_batch(ref("int_sky_states"), "site_key") }}
inner join states using (state_id)
