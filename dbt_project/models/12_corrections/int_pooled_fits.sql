-- One row per product, pool (coastal or inland) and site that the polynomial left out; NULL for
-- the fit on all.
with
    own as (
        select product, is_coastal, matches.site_id, x, y, sum(columns('^(n_pairs|sum_.*)$'))
        from
            (
                select match_id, unnest(columns(* exclude (match_id)))
                from (select match_id, bins.* from {{ ref("int_trials") }})
            )
        inner join
            (
                select match_id, site_id, product, is_coastal
                from {{ ref("int_fitted_matches") }}
                where is_pooled
            ) as matches using (match_id)
        group by all
    ),
    pools as (
        select product, is_coastal, x, y, sum(columns('^(n_pairs|sum_.*)$')) from own group by all
    ),
    members as (select distinct product, is_coastal, site_id from own),
    bins as (
        select
            product,
            is_coastal,
            site_id,
            x,
            y,
            {% for name in ["n_pairs", "sum_error", "sum_reference"] %}
                pools.{{ name }} - coalesce(own.{{ name }}, 0) as {{ name }},
            {% endfor %}
        from pools
        inner join members using (product, is_coastal)
        left join own using (product, is_coastal, site_id, x, y)
        union all by name
        select *
        from pools
    ),
    halves as (
        select
            product,
            is_coastal,
            site_id,
            x > 0 as is_afternoon,
            fit_bias_surface(
                list(x order by x, y),
                list(y order by x, y),
                list(sum_error / sum_reference order by x, y)
            ) as coefficients
        from bins
        where n_pairs >= {{ setting("validation.surface_min_hours") }} and sum_reference > 0
        group by product, is_coastal, site_id, is_afternoon
    )
select
    product,
    is_coastal,
    site_id as left_out_site_id,
    flatten(list(coefficients order by is_afternoon))
    || [{{ setting("correction.polynomial_threshold") }}::double] as parameters
from halves
group by all
having count(coefficients) = 2
