-- One row per change in an airport's cloud reporting, and per step in the level of a series.
{{ partitioned_by(ref("int_derived_builds"), reads="days") }}
select *
from ({{ level_breaks(in_batch(ref("int_anomalies"))) }})
union all
select
    series.site_id,
    series.product,
    series.variable,
    found.date,
    'cloud_reporting',
    size_w_m2,
    size_pct,
    format(
        'Cloud above {:,.0f} ft goes from {:.0f}% to {:.0f}% of daytime reports, which reads as {}. meyers_dale_homogeneous leaves that cloud out.',
        {{ setting("meyers_dale.instrument_ceiling_ft") }}::double,
        100 * share_before,
        100 * share_after,
        if(share_after > share_before, 'dimming', 'brightening')
    )
from
    (
        -- The size is what the high cloud takes from the model, after less before.
        select
            site_id,
            changes.date,
            avg(high) filter (pairs.date >= changes.date)
            - avg(high) filter (pairs.date < changes.date) as size_w_m2,
            {{ percent("size_w_m2", "avg(low)") }} as size_pct,
            share_before,
            share_after
        from {{ in_batch(ref("int_reporting_breaks")) }} as changes
        left join
            (
                select
                    site_id,
                    date,
                    max(value_w_m2) filter (product = 'meyers_dale_homogeneous') as low,
                    max(value_w_m2) filter (product = 'meyers_dale') - low as high
                from {{ in_batch(ref("int_source_months")) }}
                inner join {{ ref("int_source_series") }} using (site_id, series_id)
                group by site_id, date
            ) as pairs using (site_id)
        group by site_id, changes.date, share_before, share_after
    ) as found
inner join
    (from {{ in_batch(ref("int_series")) }} where not is_typical_year and not is_trial) as series
    using (site_id)
where series.is_airport_model and series.product != 'meyers_dale_homogeneous'
