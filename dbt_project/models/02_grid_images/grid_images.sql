-- One row per image that should exist, with what the filters removed from it and why the whole was
-- dropped, if it was.
{{ partitioned_by(ref("int_grid_builds")) }}
{% set faults = ["missing", "too_high", "too_low", "diffuse_above_total", "pixel_counts"] %}
with
    images as (
        select
            layer_id,
            stamp,
            count(*) filter (is_cut) as n_low_sun,
            count(*) filter (not is_cut) as n_sunlit,
            count(*) filter (not is_cut and fault is null) as n_good,
            {% for fault in faults %}
                count(*) filter (not is_cut and fault = '{{ fault }}') as n_{{ fault }},
            {% endfor %}
            max(ghi) filter (
                not is_cut and toa_w_m2 > {{ threshold("grid.low_sun_w_m2") }}
            ) as brightest
        from {{ ref("int_grid_slots") }}
        group by all
    ),
    layers as (
        select distinct partition_id, product, layer_id, resolution
        from {{ in_batch(ref("stg_grid_segments"), "partition_id") }}
    ),
    contents as (
        select
            layer_id,
            stamp,
            count(ghi) as n_values,
            count(*) filter (ghi > 0) as n_lit,
            sum(hash(lat_e4, lon_e4, ghi)) as content
        from {{ source("raw", "grid_values") }}
        inner join
            (
                select segment_id, layer_id
                from {{ in_batch(ref("stg_grid_segments"), "partition_id") }}
                where resolution = 'sample'
            ) using (segment_id)
        group by all
    ),
    repeats as (
        select
            *,
            n_lit >= {{ threshold("grid.frozen_cells") }}
            and content = lag(content) over (partition by layer_id order by stamp) as is_frozen,
            max(n_values) over (partition by layer_id) as n_cells
        from contents
    )
select
    partition_id,
    layer_id,
    product,
    stamp as start_utc,
    images.* exclude (layer_id, stamp, brightest),
    case
        when resolution != 'sample' or n_sunlit = 0
        then null
        when n_missing = n_sunlit
        then 'missing'
        when brightest <= 0
        then 'blank'
        when is_frozen
        then 'frozen'
        when n_sunlit < least({{ setting("grid.image_cells") }}, n_cells)
        then 'few_sunlit_cells'
        when n_good < {{ setting("grid.image_share") }} * n_sunlit
        then 'few_good_cells'
    end as fault
from images
inner join layers using (layer_id)
left join repeats using (layer_id, stamp)
