-- One row per corrected GHI series and subset (the year, summer mornings, evenings), with the bias
-- before and after.
with
    scores as (
        from {{ ref("validation") }}
        inner join
            (
                select site_id, product, variable, derivation, source_product
                from {{ ref("int_series") }}
            ) using (site_id, product, variable)
        where
            variable = 'ghi'
            and subset in ('all', 'summer_mornings', 'evenings')
            and resolution != 'monthly'
    )
select
    before.site_id,
    before.product,
    before.variable,
    before.reference,
    before.subset,
    before.n,
    before.mbe_pct as raw_mbe_pct,
    after.mbe_pct,
    abs(after.mbe_pct) - abs(before.mbe_pct) as absolute_mbe_change_pct,
    before.rmse_pct as raw_rmse_pct,
    after.rmse_pct,
    after.is_in_sample
from scores as before
inner join scores as after using (site_id, variable, reference, resolution, subset)
where after.derivation = 'corrected' and after.source_product = before.product
qualify
    row_number() over (
        partition by before.site_id, before.product, before.reference, before.subset
        order by before.n desc
    )
    = 1
