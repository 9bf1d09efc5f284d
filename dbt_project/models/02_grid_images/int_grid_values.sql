-- One row per cell and sunlit UTC hour, or per period of a daily or monthly grid, in four-byte
-- numbers.
{{ partitioned_by(ref("int_grid_builds")) }}
{% set extras = ["diffuse_share", "dni", "clear_clearness", "cloud"] %}
with
    layers as (
        select distinct partition_id, layer_id, resolution, step_s, is_snapshot
        from {{ in_batch(ref("stg_grid_segments"), "partition_id") }}
        where is_finest
    ),
    filled as materialized(from {{ ref("int_grid_filled") }}),
    pieces as (
        select
            layer_id,
            stamp,
            partition_id,
            make_timestamp(hour_s * 1000000) as start_utc,
            least(from_s + step_s, hour_s + 3600) - greatest(from_s, hour_s) as seconds
        from
            (
                select
                    *,
                    epoch(stamp) - if(is_snapshot, step_s / 2, 0) as from_s,
                    {{ hours_touched("from_s", "from_s + step_s") }} as hour_s
                from (select distinct layer_id, stamp from filled)
                inner join (from layers where resolution = 'sample') using (layer_id)
            )
    ),
    moved as (
        select
            hash(partition_id) as part,
            lat_e4,
            lon_e4,
            start_utc,
            sum(k * seconds * toa_w_m2) / sum(seconds * toa_w_m2) as k,
            max(fill) as fill,
            bool_or(is_low_sun) as is_low_sun,
            {% for name in extras %} avg({{ name }}) as {{ name }}, {% endfor %}
        from filled
        inner join pieces using (layer_id, stamp)
        group by all
    ),
    falloffs as (
        select partition_id, hash(partition_id) as part, avg(falloff) as falloff
        from (select distinct layer_id, falloff from filled)
        inner join (from layers where resolution = 'sample') using (layer_id)
        group by all
    ),
    cell_days as materialized(
        select distinct
            hash(partition_id) as part, lat_e4, lon_e4, day, sin_lat, cos_lat, sin_lon, cos_lon
        from {{ ref("int_grid_cell_days") }}
        where resolution = 'sample'
    ),
    clock as (
        select day, day + to_hours(hour) as start_utc, 3600 as length_s
        from (select distinct day from cell_days)
        cross join range(24) as hours(hour)
    ),
    cell_hours as (from cell_days inner join clock using (day)),
    hours as materialized(
        select
            part,
            lat_e4,
            lon_e4,
            start_utc,
            toa_w_m2,
            toa_w_m2 / normal_w_m2 as mu,
            sin_hour_angle < 0 as is_morning,
            edge_cos_zenith < {{ cos_of(setting("grid.max_zenith_deg")) }} as nears_horizon,
            moved.* exclude (part, lat_e4, lon_e4, start_utc)
        from (from {{ sun_over("cell_hours", ephemeris_of("clock")) }} where is_sunlit)
        left join moved using (part, lat_e4, lon_e4, start_utc)
    ),
    ends as (
        select
            asked.part,
            asked.lat_e4,
            asked.lon_e4,
            asked.start_utc,
            any_value(asked.toa_w_m2) as toa_w_m2,
            any_value(asked.mu) as mu,
            arg_min(given.k, n) as k
        from
            (
                select
                    part,
                    lat_e4,
                    lon_e4,
                    start_utc,
                    toa_w_m2,
                    mu,
                    n,
                    start_utc + to_hours(if(is_morning, n, - n)) as towards_noon
                from hours
                cross join range(1, 5) as steps(n)
                where k is null and nears_horizon
            ) as asked
        inner join
            (from hours where k is not null) as given
            on asked.part = given.part
            and asked.lat_e4 = given.lat_e4
            and asked.lon_e4 = given.lon_e4
            and asked.towards_noon = given.start_utc
        group by all
    ),
    together as (
        select partition_id, start_utc as stamp, k * toa_w_m2 * mu ^ falloff as ghi, known.*
        from
            (
                from hours
                where k is not null
                union all by name
                select *, 'low_sun' as fill, true as is_low_sun
                from ends
            ) as known
        inner join falloffs using (part)
        union all by name
        select partition_id, filled.*
        from filled
        inner join (from layers where resolution != 'sample') using (layer_id)
    )
select
    partition_id,
    lat_e4,
    lon_e4,
    stamp,
    ghi::float as ghi,
    toa_w_m2::float as toa_w_m2,
    fill,
    is_low_sun,
    {% for name in extras %} {{ name }}::float as {{ name }}, {% endfor %}
from together
