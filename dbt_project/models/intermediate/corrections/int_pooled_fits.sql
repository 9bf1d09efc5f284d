-- One row per product, pool (coastal or inland) and site that the polynomial left out; NULL for
-- the fit on all.
with
    own as (
        select product, is_coastal, matches.site_id, x, y, sum(columns('^(n_pairs|sum_.*)$'))
        from {{ ref("int_fit_bins") }}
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
    )
select product, is_coastal, site_id as left_out_site_id, parameters
from {{ polynomials_of("bins", "product, is_coastal, site_id") }}
