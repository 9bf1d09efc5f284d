-- One row per GHI series and reading of its site's coordinates, with how well that fits the sun.
{{ config(materialized="replaced_view", access="private") }}
with
    levels as (
        select
            site_id,
            series_id,
            {{ month_of("date") }} as month,
            date '1970-01-01'
            + avg(date - date '1970-01-01' + {{ days_to_middle() }})::integer as date,
            quantile_cont(value_w_m2, {{ threshold("day.peak_quantile") }}) as peak_w_m2,
            bool_and(resolution = 'month') as is_mean,
            count(*) >= {{ threshold("place.peak_days") }} or is_mean as has_peak
        from {{ in_batch(ref("int_day_levels")) }}
        where variable = 'ghi'
        group by site_id, series_id, month
    ),
    clocks as (
        select
            site_id,
            series_id,
            {{ month_of("date") }} as month,
            date '1970-01-01' + avg(date - date '1970-01-01')::integer as date,
            count(*) as n_timed,
            atan2(sum(sin(offset_min * pi() / 720)), sum(cos(offset_min * pi() / 720)))
            * 720
            / pi() as offset_min,
            -- Gaps and dark days only shorten the light.
            avg(light_h) filter (light_h > usual_h - {{ threshold("place.short_h") }}) as light_h
        from
            (
                select
                    *,
                    median(light_h) over (partition by series_id, {{ month_of("date") }}) as usual_h
                from {{ in_batch(ref("int_day_sums")) }}
                where {{ within("light_h", threshold("place.light_h")) }}
            )
        group by site_id, series_id, month
    ),
    seen as (
        select
            site_id,
            series_id,
            month,
            coalesce(clocks.date, levels.date) as date,
            if(has_peak, peak_w_m2, null) as peak_w_m2,
            is_mean,
            n_timed,
            offset_min,
            light_h
        from levels
        full join clocks using (site_id, series_id, month)
    ),
    places as (
        select
            site_id,
            utc_offset_h,
            is_offset_assumed,
            clear_transmittance,
            longitude as given_longitude,
            unnest(['none', 'longitude', 'latitude', 'both', 'swapped']) as mistake,
            unnest([latitude, latitude, - latitude, - latitude, longitude]) as lat,
            unnest([longitude, - longitude, longitude, - longitude, latitude]) as lon
        from {{ ref("int_sites") }}
    ),
    stamps as (
        select series_id, bool_or(is_site_time) as is_site_time
        from {{ ref("int_segments") }}
        where file_id is not null
        group by all
    ),
    months as (
        select
            *,
            {{ declination("date") }} as declination,
            pi() * {{ daylight_share("lat", "date") }} as sunset,
            clear_transmittance
            * 1366
            / pi()
            * (1 + 0.033 * cos(2 * pi() * dayofyear(date) / 365))
            * (
                sunset * sin(radians(lat)) * sin(declination)
                + cos(radians(lat)) * cos(declination) * sin(sunset)
            ) as clear_w_m2,
            (peak_w_m2 + {{ threshold("place.twilight_w_m2") }})
            / (clear_w_m2 + {{ threshold("place.twilight_w_m2") }}) as peak_index,
            -- Stamps in the site's time move with a zone that is assumed from the longitude.
            if(
                is_site_time and is_offset_assumed, floor(lon / 15 + 0.5) - utc_offset_h, 0
            ) as moved_h
        from seen
        inner join stamps using (series_id)
        inner join places using (site_id)
        where abs(lat) <= 90
    )
select
    site_id,
    series_id,
    mistake,
    lat as latitude,
    lon as longitude,
    if(
        is_offset_assumed, null, abs({{ within_half_a_day("60 * utc_offset_h - 4 * lon") }})
    ) as zone_error_min,
    coalesce(sum(n_timed), 0) as n_timed,
    median(
        abs({{ within_half_a_day("offset_min + 4 * (lon - given_longitude) - 60 * moved_h") }})
    ) as noon_error_min,
    sum(n_timed * abs(light_h - 24 * sunset / pi())) / sum(n_timed) as length_error_h,
    count(peak_index) as n_peaks,
    max(peak_index) as highest_peak,

    avg(
        abs(ln(greatest(peak_index, 0.01) / if(is_mean, {{ threshold("place.month_to_peak") }}, 1)))
    ) filter (peak_index is not null) as peak_error
from months
group by site_id, series_id, mistake, lat, lon, zone_error_min
