-- One row per break of a long record that its references show, with the evidence that it is the
-- record's own. `size` is in the logarithm, after less before.
with
    series as (
        select
            *,
            row_number() over (partition by variable order by site_id, product) - 1 as number,
            if(is_station, -1, dense_rank() over (order by product)) as product_number
        from {{ compared_series(ref("int_source_months"), ref("int_source_series")) }}
        where
            series_id
            in (select unnest([series_id, reference_id]) from {{ ref("int_break_references") }})
    ),
    points as (
        select variable, flatten(list([number, month_number, value_w_m2])) as points
        from (select variable, number, unnest(months, max_depth := 2) from series)
        group by variable
    ),
    links as (
        select own.variable, flatten(list([own.number, other.number])) as links
        from {{ ref("int_break_references") }}
        inner join series as own using (series_id)
        inner join series as other on reference_id = other.series_id
        group by own.variable
    ),
    changes as (
        select variable, flatten(list([number, 12 * year(month) + month(month) - 1])) as changes
        from (from {{ ref("int_airport_months") }} where is_break)
        inner join (from series where is_airport_model) using (site_id)
        group by variable
    ),
    products as (
        select variable, list(product_number order by number) as products
        from series
        group by variable
        having bool_or(is_long)
    ),
    solved as materialized(
        select
            variable,
            network_breaks(
                points,
                links,
                coalesce(changes, []),
                products,
                [
                    {{ setting("trends.break_score") }},
                    {{ setting("trends.break_months") }},
                    ln(1 + {{ setting("trends.min_step_pct") }} / 100)
                ]
            ) as found
        from points
        inner join links using (variable)
        inner join products using (variable)
        left join changes using (variable)
    ),
    steps as (
        select
            variable,
            unnest(found.numbers) as number,
            unnest(found.months)::integer as month_number,
            round(unnest(found.sizes), 5) as size,
            round(unnest(found.scores), 1) as score,
            unnest(found.reference_counts)::integer as n_references,
            ['most_references', 'known_date', 'own_record', 'other_sites', 'undecided'][
                unnest(found.evidences)::integer
            ] as evidence,
            unnest(found.partners) as partner
        from solved
    )
select
    own.site_id,
    own.product,
    variable,
    own.series_id,
    mean_w_m2,
    {{ derived_name(ref("derivations"), "homogenised", "own.product") }} as homogenised_product,
    make_date(divide(month_number, 12), month_number % 12 + 1, 1) as date,
    size,
    score,
    n_references,
    evidence,
    -- The name is not ours to take where the user has given it to a series.
    evidence != 'undecided'
    and list_contains(taken, {{ derived_name(ref("derivations"), "homogenised", "own.product") }})
    is not true as is_adjusted,
    other.product || if(other.site_id = own.site_id, '', ' at ' || other.site_id) as reference
from steps
inner join (from series where is_long) as own using (variable, number)
left join
    (
        select site_id as taken_at, list(product) as taken
        from {{ ref("int_sampled_series") }}
        group by all
    )
    on own.site_id = taken_at
left join
    (select variable, number as partner, site_id, product from series) as other using (
        variable, partner
    )
