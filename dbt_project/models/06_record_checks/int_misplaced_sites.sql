-- One row per site whose data fits the sun only with a sign changed or the coordinates swapped.
{{ partitioned_by(ref("int_site_builds"), reads="days") }}
with
    fits as materialized(
        select *, kind = 'ground' as is_ground
        from {{ ref("int_place_fits") }}
        inner join {{ ref("int_sampled_series") }} using (site_id, series_id)
        where {{ is_in_batch() }}
    ),
    given as (from fits where mistake = 'none'),
    compared as (
        select
            other.*,
            -- A slip of up to an hour is far likelier to be the clock's; so is any slip where the
            -- site's own time zone bears its longitude out.
            other.n_timed >= 3
            and given.noon_error_min > 75
            and other.noon_error_min < 40
            and other.noon_error_min < given.noon_error_min / 6
            and coalesce(other.zone_error_min < given.zone_error_min, true) as by_noon,
            other.n_timed >= 10
            and other.length_error_h < 1
            and given.length_error_h > other.length_error_h + 0.8
            and (given.highest_peak > 1.15 or given.length_error_h > 2.5) as by_length,
            -- Cloud can explain a dim season, but not one above the clear sky.
            other.n_peaks >= 6
            and given.highest_peak > 1.22
            and other.highest_peak < 1.3
            and other.peak_error < least(0.3, given.peak_error / 2) as by_seasons,
            other.n_timed = 0
            and given.zone_error_min > 240
            and other.zone_error_min < 150 as by_zone,
            -- Whatever else is known of the other place must not be worse.
            coalesce(other.noon_error_min < greatest(given.noon_error_min + 10, 40), true)
            and coalesce(other.length_error_h < given.length_error_h + 0.3, true)
            and coalesce(other.peak_error < given.peak_error + 0.1, true) as is_no_worse,
            coalesce(other.noon_error_min / 60, other.zone_error_min / 600, 0)
            + coalesce(other.length_error_h, 0)
            + coalesce(3 * other.peak_error, 0) as misfit
        from fits as other
        inner join given using (series_id)
        where other.mistake != 'none'
    ),
    -- An estimate may have been fetched for the wrong place, so it cannot overrule a sensor.
    content as (
        select site_id, bool_or(is_ground) as is_ground
        from given
        where n_timed >= 3 and noon_error_min < 75 and length_error_h < 1
        group by all
    )
select
    site_id,
    mistake,
    latitude,
    longitude,
    (by_noon or by_length or by_seasons) is true as is_shown_by_sun
from compared
left join content using (site_id)
where
    is_no_worse
    and (by_noon or by_length or by_seasons or (by_zone and mistake in ('longitude', 'swapped')))
    and (content.is_ground is null or compared.is_ground > content.is_ground)
    and {{ is_run("'misplaced'") }}
qualify
    row_number() over (
        partition by site_id
        order by
            is_shown_by_sun desc,
            round(misfit + if(mistake in ('both', 'swapped'), 0.05, 0), 6),
            mistake,
            series_id
    )
    = 1
