-- One fault per series at a site whose data fits the sun only with a sign changed or the
-- coordinates swapped.
{{ partitioned_by(ref("int_site_builds"), reads="days") }}
with
    fits as materialized(
        select *, kind = 'ground' as is_ground
        from {{ ref("int_place_fits") }}
        inner join {{ ref("int_sampled_series") }} using (site_id, series_id)
    ),
    given as (from fits where mistake = 'none'),
    compared as (
        select
            other.*,
            -- Where the site's own time zone bears its longitude out, a slip is the clock's.
            other.n_timed >= {{ threshold("place.noon_days") }}
            and given.noon_error_min > {{ threshold("place.wrong_noon_min") }}
            and other.noon_error_min < least(
                {{ threshold("place.right_noon_min") }},
                given.noon_error_min / {{ threshold("place.noon_gain") }}
            )
            and coalesce(other.zone_error_min < given.zone_error_min, true) as by_noon,
            other.n_timed >= {{ threshold("place.length_days") }}
            and other.length_error_h < {{ threshold("place.right_length_h") }}
            and given.length_error_h > other.length_error_h + {{ threshold("place.length_gain_h") }}
            and (
                given.highest_peak > {{ threshold("place.doubtful_peak") }}
                or given.length_error_h > {{ threshold("place.wrong_length_h") }}
            ) as by_length,
            -- Cloud can explain a dim season, but not one above the clear sky.
            other.n_peaks >= {{ threshold("place.season_months") }}
            and given.highest_peak > {{ threshold("place.wrong_peak") }}
            and other.highest_peak < {{ threshold("place.possible_peak") }}
            and other.peak_error
            < least({{ threshold("place.right_peak_error") }}, given.peak_error / 2) as by_seasons,
            other.n_timed = 0
            and given.zone_error_min > {{ threshold("place.wrong_zone_min") }}
            and other.zone_error_min < {{ threshold("place.right_zone_min") }} as by_zone,
            -- Whatever else is known of the other place must not be worse.
            coalesce(
                other.noon_error_min < greatest(
                    given.noon_error_min + {{ threshold("place.noon_slack_min") }},
                    {{ threshold("place.right_noon_min") }}
                ),
                true
            )
            and coalesce(
                other.length_error_h
                < given.length_error_h + {{ threshold("place.length_slack_h") }},
                true
            )
            and coalesce(
                other.peak_error < given.peak_error + {{ threshold("place.peak_slack") }}, true
            ) as is_no_worse,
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
        where
            n_timed >= {{ threshold("place.noon_days") }}
            and noon_error_min < {{ threshold("place.wrong_noon_min") }}
            and length_error_h < {{ threshold("place.right_length_h") }}
        group by all
    ),
    misplaced as (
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
            and (
                by_noon
                or by_length
                or by_seasons
                or (by_zone and mistake in ('longitude', 'swapped'))
            )
            and (content.is_ground is null or compared.is_ground > content.is_ground)

        qualify
            row_number() over (
                partition by site_id
                order by
                    is_shown_by_sun desc,
                    round(
                        misfit + if(
                            mistake in ('both', 'swapped'),
                            {{ threshold("place.double_mistake") }},
                            0
                        ),
                        6
                    ),
                    mistake,
                    series_id
            )
            = 1
    ),
    faults as (
        select
            site_id,
            product,
            variable,
            if(is_shown_by_sun, 'misplaced', 'wrong_zone') as code,
            true as is_throughout,
            mistake,
            latitude,
            longitude
        from {{ ref("int_sampled_series") }}
        inner join misplaced using (site_id)
    )
    {{ as_faults("faults") }}
