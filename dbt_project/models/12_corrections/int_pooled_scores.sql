-- One row per pooled match and kind of holdout, with the score of its pool's polynomial.
{{ partitioned_by(ref("int_pooled_builds")) }}
with
    matches as (select * from {{ in_batch(ref("int_pooled_matches")) }}),
    wanted as (select unnest([series_id, reference_id]) from matches),
    observed as (
        select *
        from {{ ref("int_fit_hours") }}
        anti join {{ ref("int_grid_fills") }} using (series_id, start_utc)
        where not is_night
    ),
    series as materialized {{ listed_hours("observed", "wanted") }},
    suns as {{ listed_suns(ref("int_sunlit_hours"), ref("int_sites"), "matches") }},
    scores as (
        select
            site_id,
            match_id,
            unnest(holdouts) as holdout,
            unnest(
                try_polynomials(sun, estimates.hours, ground.hours, fits, {{ fit_options() }})
            ) as score
        from series as estimates
        inner join matches using (series_id)
        inner join series as ground on matches.reference_id = ground.series_id
        inner join suns using (site_id)
    )
select
    site_id,
    match_id,
    score.* replace ('ghi' as variable, 'pooled' as method, scores.holdout as holdout)
from scores
