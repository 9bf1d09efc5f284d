-- One row per match, month and set of daily or monthly pairs that are in the same subsets. Monthly
-- pairs have quarters as their blocks.
{{ config(materialized="ephemeral") }}
with
    pairs as (
        select
            *,
            {{ month_of("date") }} as month,
            if(resolution = 'monthly', date_trunc('quarter', date)::date, month) as block
        from
            (
                select *, 'daily' as resolution
                from {{ ref("int_day_pairs") }}
                union all by name
                select *, 'monthly' as resolution
                from {{ ref("int_month_pairs") }}
            )
    ),
    usable as (
        select
            match_id,
            resolution,
            block,
            month,
            is_clear_day,
            latitude,
            if(
                is_airport_model and resolution = 'daily', {{ climatological_week("date") }}, null
            ) as week,
            list(estimate_w_m2) as estimates,
            list(reference_w_m2) as truths
        from pairs
        inner join {{ in_batch(ref("int_matches")) }} as matches using (match_id)
        inner join {{ ref("int_sites") }} as sites on matches.site_id = sites.site_id
        where is_usable
        group by all
    )
select
    match_id,
    resolution,
    block,
    {{ calendar_subsets("month") }} || [
        'quarter_' || quarter(month),
        if(is_clear_day, 'clear_days', null),
        'week_' || lpad(week::varchar, 2, '0')
    ] as subsets,
    estimates,
    truths
from usable
union all
select
    match_id,
    resolution,
    block,
    ['no_qc'],
    list(unscreened_estimate_w_m2),
    list(unscreened_reference_w_m2)
from pairs
group by all
