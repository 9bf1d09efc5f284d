-- One row per quantile of each fitted mapping: of a correction (month 0), or of a splice by
-- calendar month.
with
    fits as (
        select site_id, product, variable, reference, 0 as month, parameters
        from {{ ref("correction_fits") }}
        where method = 'quantile'
        union all
        select site_id, source, variable, reference, month, parameters
        from {{ ref("int_splice_fits") }}
        inner join {{ ref("int_splice_plans") }} using (site_id, plan_id)
        where method = 'quantile' and method = chosen_method and left_out = {{ no_fold() }}
    )
select
    site_id,
    product,
    variable,
    reference,
    month,
    unnest(range(n_knots)) / (n_knots - 1) as probability,
    unnest(parameters[:n_knots]) as source_w_m2,
    unnest(parameters[n_knots + 1:]) as reference_w_m2
from (select *, divide(len(parameters), 2) as n_knots from fits)
