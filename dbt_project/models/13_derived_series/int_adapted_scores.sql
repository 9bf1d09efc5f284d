-- One row per estimate or fusion, variable, reference, method and kind of holdout, with its sums of
-- errors. `adapted` is the product that the selected method makes.
{{ config(materialized="replaced_view") }}
with
    pooled as (select * from {{ ref("int_pooled_scores") }}),
    of_ghi as (
        select * exclude (resolution)
        from {{ ref("int_fits") }}
        union all by name
        select *
        from pooled
        union all by name
        -- What needs no fit scores the same whatever is left out.
        select * exclude (resolution) replace ('site' as holdout)
        from {{ ref("int_fits") }}
        semi join (from pooled where holdout = 'site') using (match_id)
        where method in ('none', 'published') and holdout = 'none'
    )
select
    scores.* exclude (match_id),
    matches.product,
    matches.product || '_corrected' as adapted,
    matches.reference,
    matches.resolution,
    (scores.method = chosen.method and (scores.holdout != 'site' or chosen.method = 'pooled'))
    is true as is_selected
from of_ghi as scores
inner join {{ ref("int_fitted_matches") }} as matches using (match_id)
left join {{ ref("corrections") }} as chosen using (match_id)
union all by name
select
    site_id,
    score.*,
    'fused' as product,
    'fused' as adapted,
    reference,
    'hour' as resolution,
    has_won and score.method = 'context' as is_selected
from (select *, unnest(scores) as score from {{ ref("int_fusions") }})
union all by name
select
    site_id,
    score.*,
    if(splits.product = 'fused', 'fused', members[1]) as product,
    splits.product as adapted,
    reference,
    'hour' as resolution,
    score.method = splits.method as is_selected
from (select *, unnest(scores) as score from {{ ref("int_splits") }}) as splits
where splits.product != 'fused' or score.method in ('none', 'context')
