-- One row per sentence on a trend.
{{ config(materialized="ephemeral") }}
with
    fitted as (
        select *, 1000 / mean_w_m2 as to_pct_per_decade
        from {{ ref("trends") }}
        where variable = 'ghi'
    ),
    faults as (
        select site_id, product, fault
        from {{ ref("station_faults") }}
        union all
        select site_id, product || '_homogenised', {{ apart_from_steps("fault") }}
        from {{ ref("station_faults") }}
    ),
    -- A break that references laid to one series is not another's.
    suspects as (
        select fitted.site_id, fitted.product, min(other.product) as suspect
        from fitted
        inner join {{ ref("breaks") }} as other using (site_id, variable)
        where month = 0 and n_references = 0 and year(other.date) between first_year and last_year
        group by all
    ),
    mended as (
        select site_id, removed.product, removed.product || '_homogenised' as mended
        from
            (select distinct site_id, product from {{ ref("breaks") }} where is_adjusted) as removed
        where
            (site_id, mended)
            in (select (site_id, product) from fitted where month = 0 and not has_break)
    )
select
    site_id,
    6 as position,
    'trend' as topic,
    product,
    format(
        '{} changes by {:+.1f}% a decade ({:+.1f} to {:+.1f}) over {}-{}, {}{}.',
        product,
        slope_pct_per_decade,
        slope_low_adjusted_w_m2_per_year * to_pct_per_decade,
        slope_high_adjusted_w_m2_per_year * to_pct_per_decade,
        first_year,
        last_year,
        if(
            is_significant,
            format('more than chance (p = {:.1g})', p_value_adjusted),
            'which may be chance'
        ),
        case
            when has_break
            then
                '; it spans a break, so do not trust it'
                || coalesce(', but take that of ' || mended, '')
            when fault is not null
            then format('; it {}, so do not trust it', fault)
            when is_significant and suspect is not null
            then format('; but {} has a break in those years, which it may share', suspect)
            else ''
        end
    ) as message
from fitted
left join faults using (site_id, product)
left join suspects using (site_id, product)
left join mended using (site_id, product)
where month = 0 and not ends_with(product, '_corrected')
union all
select
    site_id,
    7,
    'trend',
    product,
    format(
        'In {}, {} changes by {:+.1f}% a decade, more than chance across all stations and months.',
        monthname(make_date(2000, greatest(month, 1), 1)),
        product,
        slope_pct_per_decade
    )
from fitted
semi join
    (
        from {{ ref("series") }} where kind != 'corrected' or ends_with(product, '_homogenised')
    ) using (site_id, product, variable)
anti join (from faults where fault is not null) using (site_id, product)
where
    month > 0
    and is_significant
    and q_value < 1 - {{ setting("trends.confidence") }}
    and not has_break
