-- One row per match, month and set of daily or monthly pairs that are in the same subsets. Monthly
-- pairs have quarters as their blocks.
{{ config(materialized="ephemeral") }}
with

    matches as (from {{ in_batch(ref("int_matches")) }}),

    shared as (
        select
            match_id,
            {{ month_of("date") }} as month,
            count(*) filter (is_usable) >= {{ threshold("validation.shared_days") }} as has_enough,
            avg(estimate_w_m2) filter (is_usable) as estimate_w_m2,
            avg(reference_w_m2) filter (is_usable) as reference_w_m2,
            avg(unscreened_estimate_w_m2) as unscreened_estimate_w_m2,
            avg(unscreened_reference_w_m2) as unscreened_reference_w_m2
        from {{ ref("int_day_pairs") }}
        group by all
        having count(*) >= {{ threshold("validation.shared_days") }}
    ),
    -- Months are means of the days that both share. One that a source gives as such stays whole.
    months as (
        select
            whole.match_id,
            whole.date,
            whole.is_usable,
            if(has_enough, shared.estimate_w_m2, whole.estimate_w_m2) as estimate_w_m2,
            if(has_enough, shared.reference_w_m2, whole.reference_w_m2) as reference_w_m2,
            coalesce(
                shared.unscreened_estimate_w_m2, whole.unscreened_estimate_w_m2
            ) as unscreened_estimate_w_m2,
            coalesce(
                shared.unscreened_reference_w_m2, whole.unscreened_reference_w_m2
            ) as unscreened_reference_w_m2
        from
            {{ period_pairs("matches", in_batch(ref("int_months")), ref("int_source_months")) }}
            as whole
        left join shared on whole.match_id = shared.match_id and whole.date = shared.month
        where
            has_enough
            or (whole.match_id, whole.date) not in (
                select (match_id, {{ month_of("date") }})
                from {{ ref("int_grid_fills") }} as fills
                inner join matches on fills.series_id = source_id
                where fills_day
            )
    ),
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
                from months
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
        inner join matches using (match_id)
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
