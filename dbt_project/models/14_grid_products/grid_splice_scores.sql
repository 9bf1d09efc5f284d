-- One row per splice of two grids, variable, cell, method and kind of holdout, against the
-- reference.
with
    pairs as (
        select *, date between train_from and train_to as is_training
        from {{ ref("int_grid_splices") }}
        inner join
            (
                select splice, variable, method, train_from, train_to
                from {{ ref("int_grid_splice_plans") }}
            ) using (splice, variable)
        where source_w_m2 + reference_w_m2 is not null
    ),
    trials as (
        select *, if(is_training, 'none', 'outside') as holdout, mapped_w_m2 as tried_w_m2
        from pairs
        union all
        select *, 'year', held_out_w_m2
        from pairs
        where held_out_w_m2 is not null
    ),
    estimates as (
        select
            splice,
            variable,
            {{ cell_place() }},
            source,
            reference,
            unnest(['none', trials.method]) as method,
            holdout,
            unnest([source_w_m2, tried_w_m2]) as estimate,
            reference_w_m2 as truth
        from trials
    )
    {{
        scores_of(
            "estimates",
            "splice, variable, latitude, longitude, source, reference, method, holdout",
        )
    }}
