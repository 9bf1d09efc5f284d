-- One row per ground GHI series and patch of sky (15 degrees of azimuth by 5 of elevation) that
-- stays dark on clear days, against the brightest patch at that height.
{{ partitioned_by(ref("int_site_builds")) }}
with
    stations as (
        from {{ sampled_hours(ref("int_source_hours")) }}
        semi join
            (
                from {{ ref("int_sampled_series") }}
                where kind = 'ground' and variable = 'ghi' and not is_typical_year
            ) using (series_id)
        where is_usable and not is_night
    ),
    sound as (
        select site_key, series_id, start_utc, date, unscreened_w_m2 as ghi
        from
            {{
                left_to_check(
                    "shading",
                    "stations",
                    in_batch(ref("int_record_faults")),
                    ref("fault_kinds"),
                    ref("int_sampled_series"),
                )
            }}
    ),
    hours as materialized(
        select site_key, series_id, start_utc, date, ghi, cos_zenith, azimuth_deg, clear_sky_w_m2
        from
            {{
                with_sun(
                    "sound",
                    ref("int_sites"),
                    ref("int_ephemeris"),
                    ref("int_clear_hours"),
                    above=lowest_pairable(),
                )
            }}
        where is_pairable and clear_sky_w_m2 > 0
    ),
    clear_hours as (
        from hours
        semi join
            (
                select series_id, date
                from hours
                group by all
                having
                    count(*) filter (ghi > {{ threshold("shade.clear_index") }} * clear_sky_w_m2)
                    >= greatest(count(*) / 2, {{ threshold("shade.clear_hours") }})
            ) using (series_id, date)
    ),
    placed as (
        select
            series_id,
            hour({{ local_time("start_utc") }}) as hour,
            month(date) as month,
            clear_sky_w_m2,
            ghi / clear_sky_w_m2 as k,
            floor(azimuth_deg / 15) * 15 + 7.5 as azimuth_deg,
            floor(degrees(asin(cos_zenith)) / 5) * 5 + 2.5 as elevation_deg
        from clear_hours
        inner join {{ ref("int_sites") }} using (site_key)
    ),
    patches as (
        select
            series_id,
            azimuth_deg,
            elevation_deg,
            count(*) as n,
            sum(clear_sky_w_m2) / sum(sum(clear_sky_w_m2)) over (partition by series_id) as share,
            quantile_cont(k, {{ threshold("shade.bright_quantile") }}) as bright,
            min(hour)::integer as first_hour,
            max(hour)::integer as last_hour,
            bit_or(1 << month) as month_bits
        from placed
        group by series_id, azimuth_deg, elevation_deg
        qualify n >= {{ setting("checks.shading_hours") }}
    )
select
    site_id,
    product,
    azimuth_deg,
    elevation_deg,
    n,
    100 * (
        1 - bright / least(max(bright) over (partition by series_id, elevation_deg), 1)
    ) as deficit_pct,
    first_hour,
    last_hour,
    [month for month in range(1, 13) if(month_bits >> month) & 1 = 1] as months,
    deficit_pct * share as loss_pct
from patches
inner join {{ ref("int_sampled_series") }} using (series_id)
qualify deficit_pct > 100 * {{ setting("checks.shading_deficit") }}
