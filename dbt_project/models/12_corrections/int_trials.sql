-- One row per GHI match with enough pairs: every method's fit and scores, from its hours or else
-- from its days.
{{ partitioned_by(ref("int_fit_builds")) }}
with
    matches as (
        select *
        from {{ in_batch(ref("int_source_matches")) }}
        where variable = 'ghi' and not is_airport_model and {{ setting("correction.fit") }}
    ),
    wanted as (select unnest([series_id, reference_id]) from matches),
    observed as (
        select *
        from {{ ref("int_fit_hours") }}
        anti join {{ ref("int_grid_fills") }} using (series_id, start_utc)
        where not is_night
    ),
    series as materialized {{ listed_hours("observed", "wanted") }},
    suns as {{ listed_suns(ref("int_sunlit_hours"), ref("int_sites"), "matches") }},
    by_hours as materialized(
        select
            site_id,
            match_id,
            try_corrections(
                sun, estimates.hours, ground.hours, published.parameters, {{ fit_options() }}
            ) as trial
        from series as estimates
        inner join matches using (series_id)
        inner join series as ground on matches.reference_id = ground.series_id
        inner join suns using (site_id)
        inner join {{ ref("int_sites") }} using (site_id)
        inner join {{ ref("int_published_fits") }} as published using (is_coastal)
    ),
    others as (
        select * from matches anti join (from by_hours where trial is not null) using (match_id)
    ),
    sound_days as (
        select *
        from {{ in_batch(ref("int_source_days")) }}
        anti join {{ ref("int_faulty_days") }} using (series_id, date)
        anti join (from {{ ref("int_grid_fills") }} where fills_day) using (series_id, date)
    ),
    days as (
        select
            site_id,
            match_id,
            list(date) as dates,
            list(estimate_w_m2) as estimates,
            list(reference_w_m2) as truths
        from {{ period_pairs("others", "sound_days", "sound_days") }}
        where is_usable
        group by all
        having count(*) >= {{ setting("correction.min_days") }}
    )
select site_id, match_id, 'hour' as resolution, trial.scores, trial.bins
from by_hours
where trial is not null
union all
select site_id, match_id, 'day', try_daily_corrections(dates, estimates, truths, latitude), null
from days
inner join {{ ref("int_sites") }} using (site_id)
