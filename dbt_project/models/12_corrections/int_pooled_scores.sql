-- One row per pooled match and kind of holdout, with the score of its pool's polynomial.
{{ partitioned_by(ref("int_pooled_builds")) }}
with
    matches as (
        select unnest(offers, max_depth := 2)
        from {{ in_batch(ref("int_pooled_builds"), "partition_id") }}
    ),
    scores as (
        select
            site_id,
            match_id,
            product,
            is_coastal,
            unnest(holdouts) as left_out,
            unnest(fits) as fit,
            unnest(try_polynomials(sun, estimate, ground, fits, {{ fit_options() }})) as score
        from
            {{
                with_paired_hours(
                    "matches",
                    ref("int_fit_hours"),
                    ref("int_grid_fills"),
                    ref("int_sunlit_hours"),
                    ref("int_sites"),
                )
            }}
    )
select
    site_id,
    match_id,
    product,
    is_coastal,
    score.* replace ('ghi' as variable, 'pooled' as method, left_out as holdout, fit as parameters)
from scores
