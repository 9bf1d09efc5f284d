-- One row per airport report, timed in seconds of local standard time. `place_s` lays the sites'
-- times far apart on one line, since one sort is much quicker than one for each site.
{{ config(materialized="replaced_view", access="private") }}
with
    reports as (
        select
            site_id,
            site_key,
            rank,
            utc_offset_s,
            divide(epoch_us(stamp), 1000000) + if(is_site_time, 0, utc_offset_s) as at_s,
            at_s + site_s as place_s,
            if(sky = 'NSC' and total_cover is not null, null, sky) as layers,
            case
                -- Since June 1951 an unlimited ceiling alone is a gap, and says nothing of the sky.
                when
                    sky is null
                    and total_cover is null
                    and ceiling = 'UNL'
                    and stamp >= date '1951-06-01'
                then null
                when layers is null or contains(layers, '/')
                then ceiling
            end as stated_ceiling,
            if(layers is null, round(total_cover * 10), null)::tinyint as total_tenths,
            if(
                layers is null and total_cover is not null,
                round(least(opaque_cover, total_cover) * 10),
                null
            )::tinyint as opaque_tenths,
            weather,
            temperature_c,
            dew_point_c,
            pressure_hpa,
            altimeter_hpa,
            sea_level_hpa,
            visibility_km
        from {{ source("raw", "reports") }}
        inner join
            (
                select
                    site_id,
                    site_key,
                    file_id,
                    rank,
                    utc_offset_s,
                    dense_rank() over (order by site_key) << 40 as site_s
                from {{ in_batch(ref("int_site_files")) }}
                inner join {{ ref("int_sites") }} using (site_id)
            ) using (site_id, file_id)
    )
select *, hash(layers, stated_ceiling, total_tenths, opaque_tenths) as state_id
from reports
