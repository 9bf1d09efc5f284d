-- One row per cell and image with a good or a filled value.
{{ config(materialized="replaced_view", access="private") }}
with
    layers as (
        select
            *,
            row_number() over (order by layer_id) as number,
            if(resolution = 'sample', least(greatest(divide(10800, step_s), 1), 6), 0) as reach
        from
            (
                select distinct partition_id, product, layer_id, resolution, step_s, month
                from {{ in_batch(ref("stg_grid_segments"), "partition_id") }}
                where is_finest
            )
    ),
    axes as (
        select layer_id, axis, e4, position
        from {{ ref("int_grid_axes") }}
        inner join layers using (product)
    ),
    slots as materialized(
        select
            slots.* exclude (fault, is_cut, normal_w_m2),
            toa_w_m2 / normal_w_m2 as mu,
            reach,
            fault is null and dropped.stamp is null as is_good,
            (number << 53) + (
                (divide((epoch(slots.stamp) - epoch(month))::bigint, coalesce(step_s, 86400)) + 8)
                << 36
            )
            + (lats.position << 18)
            + lons.position as slot
        from {{ ref("int_grid_slots") }} as slots
        inner join layers using (layer_id)
        inner join
            (from axes where axis = 'lat') as lats
            on slots.layer_id = lats.layer_id
            and lat_e4 = lats.e4
        inner join
            (from axes where axis = 'lon') as lons
            on slots.layer_id = lons.layer_id
            and lon_e4 = lons.e4
        left join
            (
                select layer_id, start_utc as stamp
                from {{ in_batch(ref("grid_images"), "partition_id") }}
                where fault is not null
            ) as dropped
            on slots.layer_id = dropped.layer_id
            and slots.stamp = dropped.stamp
        where not is_cut
    ),
    cell_days as (
        select
            layer_id,
            regr_sxy(ln(ghi / toa_w_m2), ln(mu)) as sxy,
            regr_sxx(ln(ghi / toa_w_m2), ln(mu)) as sxx
        from slots
        where
            is_good
            and reach > 0
            and ghi > 0
            and not is_low_sun
            and mu < {{ threshold("grid.falloff_mu") }}
        group by layer_id, lat_e4, lon_e4, date
    ),
    falloffs as (
        select
            layer_id,
            least(
                greatest(coalesce(sum(sxy) / nullif(sum(sxx), 0), 0), 0),
                {{ threshold("grid.most_falloff") }}
            ) as falloff
        from layers
        left join cell_days using (layer_id)
        group by layer_id
    ),
    good as materialized(
        select
            slot,
            date,
            coalesce(least(greatest(ghi, 0) / nullif(toa_w_m2, 0), 1) / mu ^ falloff, 0) as k
        from slots
        inner join falloffs using (layer_id)
        where is_good
    ),
    around as (
        select north * (1 << 18) + east as shift, 1 / sqrt(north ^ 2 + east ^ 2) as weight
        from range(-1, 2) as rows(north)
        cross join range(-1, 2) as cols(east)
        where north != 0 or east != 0
    ),
    holes_0 as materialized(select slot, date, reach from slots where not is_good),
    {% for n in range(1, 6) %} {{ fill_round(n) }}, {% endfor %}
    known as (
        select slot, k, null as fill
        from good
        {% for n in range(1, 6) %}
            union all
            select slot, k, 'time'
            from in_time_{{ n }}
            union all
            select slot, k, 'space'
            from in_space_{{ n }}
        {% endfor %}
    )
select
    layer_id,
    lat_e4,
    lon_e4,
    stamp,
    toa_w_m2,
    k,
    falloff,
    fill,
    is_low_sun,
    if(is_good, ghi, k * toa_w_m2 * mu ^ falloff) as ghi,
    if(is_good, dhi / nullif(slots.ghi, 0), null) as diffuse_share,
    if(is_good, dni, null) as dni,
    if(is_good, ghi_clear / nullif(toa_w_m2, 0), null) as clear_clearness,
    if(is_good, cloud, null) as cloud
from slots
inner join known using (slot)
inner join falloffs using (layer_id)
