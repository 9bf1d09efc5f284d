-- One row per change in an airport's cloud reporting, with what it does to the model.
{{ config(materialized="ephemeral") }}
with
    high_clouds as (
        select
            site_id,
            date,
            max(value_w_m2) filter (derivation = 'low_cloud') as low,
            max(value_w_m2) filter (derivation = 'modelled') - low as high
        from {{ ref("int_source_months") }}
        inner join {{ ref("int_source_series") }} using (site_id, series_id)
        semi join
            (select *, month as date from {{ ref("int_airport_months") }} where is_break) using (
                site_id
            )
        group by site_id, date
    )

-- The size is what the high cloud takes from the model, after less before.
select
    site_id,
    changes.date,
    avg(high) filter (months.date >= changes.date)
    - avg(high) filter (months.date < changes.date) as size_w_m2,
    {{ percent("size_w_m2", "avg(low)") }} as size_pct,
    format(
        'Cloud above {:,.0f} ft goes from {:.0f}% to {:.0f}% of daytime reports, which reads as {}. meyers_dale_homogeneous leaves that cloud out.',
        {{ setting("meyers_dale.instrument_ceiling_ft") }}::double,
        100 * share_before,
        100 * share_after,
        if(share_after > share_before, 'dimming', 'brightening')
    ) as explanation
from (select *, month as date from {{ ref("int_airport_months") }} where is_break) as changes
left join high_clouds as months using (site_id)
group by site_id, changes.date, share_before, share_after
