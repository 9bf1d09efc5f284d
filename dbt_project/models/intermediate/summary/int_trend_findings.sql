-- One row per sentence on a trend.
{{ config(materialized="ephemeral") }}
with series as (select * from {{ ref("series") }} where variable = 'ghi' and not is_trial)
select
    site_id,
    6 as position,
    'trend' as topic,
    product,
    format(
        '{} changes by {:+.1f}% a decade over {}-{}, {}{}.',
        product,
        slope_pct_per_decade,
        first_year,
        last_year,
        if(
            p_value_adjusted < 0.05,
            format('more than chance (p = {:.1g})', p_value_adjusted),
            'which may be chance'
        ),
        case
            when has_break
            then '; it spans a break, so do not trust it'
            when fault is not null
            then format('; it {}, so do not trust it', fault)
            when p_value_adjusted < 0.05
            then
                coalesce(
                    (
                        select
                            format(
                                '; but {} has a break in those years, which it may share',
                                min(other.product)
                            )
                        from {{ ref("breaks") }} as other
                        where
                            other.site_id = trends.site_id
                            and other.variable = 'ghi'
                            and year(other.date) between first_year and last_year
                    ),
                    ''
                )
            else ''
        end
    ) as message
from {{ ref("trends") }} as trends
left join {{ ref("station_faults") }} using (site_id, product)
where month = 0 and variable = 'ghi' and not ends_with(product, '_corrected')
union all
select
    site_id,
    7,
    'trend',
    product,
    format(
        'In {}, {} changes by {:+.1f}% a decade, more than chance across all stations and months.',
        monthname(make_date(2000, month, 1)),
        product,
        slope_pct_per_decade
    )
from {{ ref("trends") }}
semi join (from series where kind != 'corrected') using (site_id, product, variable)
anti join {{ ref("station_faults") }} using (site_id, product)
where month > 0 and q_value < 0.05 and not has_break
