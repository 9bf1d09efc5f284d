-- One row per splice, ground series and record (source, mapped, reference), scored on the periods
-- that all three and the ground share.
with
    periods as (
        select series_id, 'day' as resolution, date, value_w_m2
        from {{ ref("int_days") }}
        union all
        select series_id, 'month', date, value_w_m2
        from {{ ref("int_months") }}
    ),
    records as (
        select
            splice,
            plans.site_id,
            plans.variable,
            ground.product as reference,
            ground.series_id as ground_id,
            if(plans.resolution = 'month', 'month', 'day') as resolution,
            unnest([source, mapped_product, plans.reference]) as product,
            unnest([source_id, mapped_id, reference_id]) as series_id
        from {{ ref("int_splice_plans") }} as plans
        inner join
            (from {{ ref("int_sampled_series") }} where kind = 'ground') as ground using (
                site_id, variable
            )
        where not {{ is_faulty(ref("station_faults"), "ground.site_id", "ground.product") }}
    ),
    shared as (
        select records.*, estimates.value_w_m2 as estimate, truths.value_w_m2 as truth
        from records
        inner join periods as estimates using (series_id, resolution)
        inner join
            periods as truths
            on records.ground_id = truths.series_id
            and records.resolution = truths.resolution
            and estimates.date = truths.date
        where estimate + truth is not null
        qualify count(*) over (partition by splice, ground_id, estimates.date) = 3
    )
    {{ scores_of("shared", "splice, site_id, variable, reference, product") }}
