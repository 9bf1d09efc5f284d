-- One row per match, resolution and subset, with the sums that its scores follow from.
{{ config(materialized="ephemeral") }}
with
    blocks as (
        select *, 'hourly' as resolution
        from {{ ref("int_hour_blocks") }}
        union all by name
        select *
        from {{ ref("int_period_blocks") }}
    ),
    summed as materialized(
        select
            *,
            list_transform(list_zip(estimates, truths), lambda pair:pair[1] - pair[2]) as errors,
            len(errors) as n_pairs,
            list_sum(truths) as sum_reference,
            list_sum(errors) as sum_error,
            list_sum([abs(error) for error in errors]) as sum_absolute_error,
            list_dot_product(errors, errors) as sum_squared_error,
            list_dot_product(estimates, estimates) as sum_squared_estimate,
            list_dot_product(truths, truths) as sum_squared_reference
        from blocks
    ),
    members as (select *, unnest(subsets) as subset from summed),
    by_block as (
        select match_id, resolution, subset, block, sum(columns('^(n_pairs|sum_.*)$'))
        from members
        where subset is not null
        group by all
    ),
    totals as (
        select
            match_id,
            resolution,
            subset,
            sum(n_pairs)::bigint as n_pairs,
            sum(columns('^sum_')),
            count(*) as n_blocks,
            -- How far the blocks' biases scatter about the whole's.
            sum(sum_error ^ 2)
            - 2 * sum(sum_error) / sum(n_pairs) * sum(sum_error * n_pairs)
            + (sum(sum_error) / sum(n_pairs)) ^ 2 * sum(n_pairs ^ 2) as block_scatter
        from by_block
        group by match_id, resolution, subset
    ),
    compared as materialized(
        select
            match_id, resolution, subset_gaps(list(estimates), list(truths), list(subsets)) as found
        from summed
        group by match_id, resolution
    ),
    gaps as (
        select
            match_id,
            resolution,
            unnest(found.subset) as subset,
            {
                'ksi':unnest(found.ksi),
                'excess':unnest(found.excess),
                'critical_area':unnest(found.critical_area)
            } as gap
        from compared
    )
select *
from totals
inner join gaps using (match_id, resolution, subset)
