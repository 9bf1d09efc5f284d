-- One row per site in a pool (a product, coastal or inland), with the pool's polynomials as fitted
-- without the site and with it, and a key of those and of its source series.
with
    matches as (from {{ ref("int_fits") }} where is_pooled and bins is not null),
    own as (
        select product, is_coastal, site_id, x, y, sum(columns('^(n_pairs|sum_.*)$'))
        from
            (
                select
                    product,
                    is_coastal,
                    site_id,
                    unnest(columns(* exclude (product, is_coastal, site_id)))
                from (select product, is_coastal, site_id, bins.* from matches)
            )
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
    ),
    fits as (
        select
            product,
            is_coastal,
            site_id as left_out_site_id,
            flatten(list(coefficients order by is_afternoon))
            || [{{ setting("correction.polynomial_threshold") }}::double] as parameters
        from halves
        group by all
        having count(coefficients) = 2
    ),
    offered as (
        select
            site_id,
            match_id,
            series_id,
            reference_id,
            product,
            is_coastal,
            list(
                if(left_out_site_id is null, 'none', 'site') order by left_out_site_id
            ) as holdouts,
            list(parameters order by left_out_site_id) as fits
        from
            (
                select distinct site_id, match_id, series_id, reference_id, product, is_coastal
                from matches
            )
        inner join fits using (product, is_coastal)
        where coalesce(left_out_site_id = site_id, true)
        group by all
    )
select
    partition_id,
    n_rows,
    list(offered) as offers,
    -- Rounded, since the order of a sum moves a pooled fit's last digits.
    md5(build_key || list((match_id, fits::float[][]) order by match_id)::varchar) as build_key
from {{ ref("int_fit_builds") }}
inner join offered on partition_id = site_id
group by partition_id, n_rows, build_key
