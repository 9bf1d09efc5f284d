-- One row per splice and year, with each record's complete year as a departure from the mean of
-- the merged record.
with
    years as (
        select
            splice,
            plans.site_id,
            plans.variable,
            year,
            max(value_w_m2) filter (product = source) as source,
            max(value_w_m2) filter (product = mapped_product) as mapped,
            max(value_w_m2) filter (product = reference) as reference,
            max(value_w_m2) filter (product = splice) as merged
        from {{ ref("int_splice_plans") }} as plans
        inner join {{ ref("yearly") }} as years using (site_id, variable)
        where product in (source, mapped_product, reference, splice)
        group by all
    )
select
    splice,
    site_id,
    variable,
    year,
    {% for record in ["source", "mapped", "reference", "merged"] %}
        {{ record }}
        - avg(merged) over (partition by splice, site_id, variable) as {{ record }}_anomaly_w_m2,
    {% endfor %}
from years
