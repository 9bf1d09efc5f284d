-- One row per sentence on an estimate's errors, at a station or by distance from the coast.
{{ config(materialized="ephemeral") }}
with
    series as (select * from {{ ref("series") }} where variable = 'ghi' and not is_trial),
    scores as (
        select *
        from {{ ref("validation") }}
        semi join (from series where kind != 'corrected') using (site_id, product, variable)
        where subset = 'all' and resolution != 'monthly'
        qualify
            row_number() over (partition by site_id, product, variable, reference order by n desc)
            = 1
    )
select
    site_id,
    2 as position,
    'validation' as topic,
    product,
    format(
        '{} reads {:.1f}% {} {}{} (bias {:+.1f}, RMSE {:.1f} W/m2 or {:.0f}%, over {:,} {}).',
        product,
        abs(mbe_pct),
        if(mbe_pct < 0, 'below', 'above'),
        reference,
        if(site_id = reference_site_id, '', ' at ' || reference_site_id),
        mbe_w_m2,
        rmse_w_m2,
        rmse_pct,
        n,
        if(resolution = 'hourly', 'hours', 'days')
    ) || coalesce(
        format(' But {} {}, so this says little of {}.', reference, fault, product), ''
    ) as message
from scores
left join
    (
        select site_id as reference_site_id, product as reference, fault
        from {{ ref("station_faults") }}
    ) using (reference_site_id, reference)
union all
select
    null,
    9,
    'coast',
    product,
    format(
        'The bias of {} is {:+.1f}% at the shore and fades over {:.0f} km to {:+.1f}% inland.',
        product,
        amplitude_pct + inland_pct,
        length_km,
        inland_pct
    )
from {{ ref("coast_decay") }}
where r_squared > 0.5 and not ends_with(product, '_corrected')
