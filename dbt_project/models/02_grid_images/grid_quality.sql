-- One row per grid and UTC month, counting what was filtered from its images and how many hours or
-- periods were filled.
{{ partitioned_by(ref("int_grid_builds")) }}
with
    images as (
        select
            partition_id,
            count(*) filter (n_sunlit > 0) as n_images,
            count(fault) as n_images_dropped,
            sum(
                columns(
                    '^n_(sunlit|good|low_sun|missing|too_high|too_low|diffuse_above_total|pixel_counts)$'
                )
            )::bigint
        from {{ in_batch(ref("grid_images"), "partition_id") }}
        group by all
    ),
    fills as (
        select
            partition_id,
            count(*) as n_values,
            {% for way in ["time", "space", "low_sun"] %}
                count(*) filter (fill = '{{ way }}') as n_filled_{{ way }},
            {% endfor %}
        from {{ in_batch(ref("int_grid_values"), "partition_id") }}
        group by all
    )
select
    product,
    month as date,
    images.* exclude (partition_id),
    fills.* exclude (partition_id),
    partition_id
from images
inner join {{ ref("int_grid_builds") }} using (partition_id)
left join fills using (partition_id)
