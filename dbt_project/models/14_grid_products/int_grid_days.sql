-- One row per cell and local day that has enough hours and images, or per period of a daily or
-- monthly grid.
{{ partitioned_by(ref("int_grid_day_builds")) }}
{% set classes = setting("resource.cloud_classes") %}
with
    months as (from {{ in_batch(ref("int_grid_day_builds"), "partition_id") }}),
    sources as (
        select hash(partition_id) as part, month, resolution, unnest(draws_on) as source_id
        from months
    ),
    readings as materialized(
        select
            part,
            resolution,
            cells.* exclude (partition_id),
            {{ cell_offset_s() }} as utc_offset_s,
            if(resolution = 'sample', {{ local_time("stamp") }}, stamp)::date as date
        from {{ ref("int_grid_values") }} as cells
        inner join sources on cells.partition_id = sources.source_id
        where date between month and last_day(month)
    ),
    cell_days as (
        select
            *,
            {{ utc_time("date + to_days(" ~ days_to_middle() ~ ")") }} as start_utc,
            86400 as length_s,
            {{ cell_terms() }}
        from
            (
                select
                    hash(partition_id) as part,
                    lat_e4,
                    lon_e4,
                    day::date as date,
                    resolution,
                    utc_offset_s
                from {{ ref("int_grid_cell_days") }}
                union
                select part, lat_e4, lon_e4, date, resolution, utc_offset_s
                from readings
            )
    ),
    images as (
        select
            part,
            utc_offset_s,
            {{ local_time("start_utc") }}::date as date,
            count(*) filter (fault is null and n_good > 0) as n_images
        from {{ ref("grid_images") }} as images
        inner join sources on images.partition_id = sources.source_id
        cross join (select distinct utc_offset_s from cell_days)
        group by all
    ),
    cell_fits as (
        select part, fits.* exclude (product)
        from {{ ref("int_grid_fits") }} as fits
        inner join
            (
                select hash(partition_id) as part, product from months where resolution = 'sample'
            ) using (product)
    ),
    fitted as (from readings inner join cell_fits using (part, lat_e4, lon_e4)),
    corrected as (
        select part, lat_e4, lon_e4, date, sum(corrected) / nullif(sum(ghi), 0) as ratio
        from {{ corrected_hours("fitted") }}
        group by all
    ),
    sums as (
        select
            part,
            lat_e4,
            lon_e4,
            date,
            sum(ghi) as ghi,
            sum(toa_w_m2) as toa,
            sum(dhi) as dhi,
            sum(dni) as dni,
            count(*) filter (fill is distinct from 'low_sun') as n_hours,
            sum(toa_w_m2) filter (fill is null or fill = 'low_sun') as unfilled_toa,
            bool_or(is_low_sun and fill is distinct from 'low_sun') as has_low_sun,
            sum(clear_clearness * toa_w_m2)
            / sum(toa_w_m2) filter (clear_clearness is not null) as clear_clearness,
            arg_max(ghi, toa_w_m2) as midday_w_m2,
            max(diffuse_share) as given_share,
            avg(cloud) as cloud,
            avg((cloud < {{ classes }} [1])::integer) as clear_share,
            avg((cloud > {{ classes }} [2])::integer) as overcast_share
        from
            {{
                split_hours(
                    "(select * replace (greatest(toa_w_m2, 1e-6) as toa_w_m2) from readings)"
                )
            }}
        group by all
    ),
    days as (
        select
            *,
            resolution = 'sample' as is_hourly,
            case
                when not is_hourly then ghi when toa_w_m2 = 0 then 0 else ghi / toa * toa_w_m2
            end as ghi_w_m2
        from {{ sun_over("cell_days") }}
        left join sums using (part, lat_e4, lon_e4, date)
        left join images using (part, utc_offset_s, date)
        left join corrected using (part, lat_e4, lon_e4, date)
        where
            if(
                is_hourly,
                toa_w_m2 = 0
                or (
                    n_hours >= least({{ setting("grid.day_hours") }}, floor(24 * sunlit_share))
                    and n_images
                    >= least({{ setting("grid.day_images") }}, floor(24 * sunlit_share))
                ),
                true
            )
    )
select
    partition_id,
    lat_e4,
    lon_e4,
    date,
    ghi_w_m2,
    toa_w_m2::float as toa_w_m2,
    (toa_w_m2 * coalesce(clear_clearness, {{ clear_transmittance(0) }}))::float as clear_sky_w_m2,
    (ghi_w_m2 * if(is_hourly, dhi / nullif(ghi, 0), given_share))::float as dhi_w_m2,
    if(is_hourly, ghi_w_m2 * dni / nullif(ghi, 0), null)::float as dni_w_m2,
    if(is_hourly, midday_w_m2, null) as midday_w_m2,
    cloud::float as cloud,
    clear_share::float as clear_share,
    overcast_share::float as overcast_share,
    if(
        toa_w_m2 = 0,
        0,
        greatest(
            round(100 - 100 * coalesce(unfilled_toa, 0) / toa_w_m2 / if(is_hourly, 24, 1), 1), 0
        )
    )::float as filled_pct,
    has_low_sun is true as has_low_sun,
    if(
        toa_w_m2 = 0 and (part, lat_e4, lon_e4) in (select (part, lat_e4, lon_e4) from cell_fits),
        1,
        ratio
    ) as correction_ratio
from days
inner join (select partition_id, hash(partition_id) as part from months) using (part)
where ghi_w_m2 is not null
