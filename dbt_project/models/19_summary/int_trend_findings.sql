-- One row per trend that is worth a sentence, as a code of `sentences`.
{{ config(materialized="ephemeral") }}
with
    faults as (
        select site_id, product, fault
        from {{ ref("station_faults") }}
        union all
        select site_id, {{ derived_name(ref("derivations"), "homogenised") }}, {{ phrases() }}
        from {{ ref("faults") }}
        semi join (from {{ ref("fault_kinds") }} where not is_step) using (code)
        where effect = 'bars_fits' and variable = 'ghi'
        group by site_id, product
    ),
    fitted as (
        select
            trends.*,
            derivation,
            is_derived,
            source_product,
            fault,
            monthname(make_date(2000, greatest(month, 1), 1)) as month_name,
            1000 / mean_w_m2 * slope_low_adjusted_w_m2_per_year as low_pct,
            1000 / mean_w_m2 * slope_high_adjusted_w_m2_per_year as high_pct
        from {{ ref("trends") }} as trends
        inner join {{ ref("int_series") }} using (site_id, product, variable)
        left join faults using (site_id, product)
        where variable = 'ghi'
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
        select site_id, source_product as product, fitted.product as mended
        from fitted
        where derivation = 'homogenised' and month = 0 and not has_break
    ),
    annual as (
        from fitted
        left join suspects using (site_id, product)
        left join mended using (site_id, product)
        where month = 0
    )
select 'trend' as code, site_id, product, to_json(annual) as facts
from annual
where derivation is distinct from 'corrected'
union all
select 'monthly_trend', site_id, product, to_json(fitted)
from fitted
where
    month > 0
    and is_significant
    and q_value < 1 - {{ setting("trends.confidence") }}
    and not has_break
    and fault is null
    and (not is_derived or derivation = 'homogenised')
