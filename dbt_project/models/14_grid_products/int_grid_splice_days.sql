-- One row per spliced grid, variable, cell and local day, or month of a monthly grid. Only GHI is
-- filtered and filled; the others need possible values, and a day that is well covered.
{{ config(materialized="replaced_view", access="private") }}
with
    wanted as (
        select distinct unnest([source, reference]) as product, variable
        from {{ ref("int_grid_splice_plans") }}
    ),
    segments as (
        select segment_id, product, resolution, step_s, rank, coarseness
        from {{ ref("stg_grid_segments") }}
        semi join (from wanted where variable != 'ghi') using (product)
    ),
    readings as (
        select
            product,
            variable,
            resolution,
            step_s,
            coarseness,
            lat_e4,
            lon_e4,
            stamp,
            arg_max(value, (rank, segment_id)) as value
        from
            (
                select segments.*, lat_e4, lon_e4, stamp, ghi_clear, lwd, lwd_clear
                from {{ source("raw", "grid_values") }}
                inner join segments using (segment_id)
            )
            unpivot (value for variable in (ghi_clear, lwd, lwd_clear))
        where
            if(
                variable = 'ghi_clear',
                value between 0 and 1500,
                value
                between {{ setting("qc.physical_lwd") }} [1] and {{ setting("qc.physical_lwd") }} [
                    4
                ]
            )
        group by all
    ),
    days as (
        select
            product,
            variable,
            resolution,
            lat_e4,
            lon_e4,
            if(resolution = 'sample', stamp + to_seconds({{ cell_offset_s() }}), stamp)::date
            as date,
            avg(value) as value_w_m2,
            min(coarseness) as coarseness
        from readings
        semi join wanted using (product, variable)
        group by all
        having
            resolution != 'sample'
            or sum(step_s)
            >= 86400 * if(variable = 'ghi_clear', 1, {{ setting("alignment.day_coverage") }})
    ),
    finest as (
        select *, date + {{ days_to_middle() }} as middle
        from days
        qualify
            coarseness = min(coarseness) over (
                partition by product, variable, lat_e4, lon_e4, {{ month_of("date") }}
            )
    ),
    suns as (
        select *, top_of_atmosphere(middle::timestamp, 86400, lat_e4 / 1e4, 0) as toa_w_m2
        from (select distinct lat_e4, middle from finest)
    )
select
    product, 'ghi' as variable, resolution, lat_e4, lon_e4, date, ghi_w_m2 as value_w_m2, toa_w_m2
from {{ ref("int_grid_days") }}
inner join {{ ref("int_grid_builds") }} using (partition_id)
semi join (from wanted where variable = 'ghi') using (product)
union all
select product, variable, resolution, lat_e4, lon_e4, date, value_w_m2, toa_w_m2
from finest
inner join suns using (lat_e4, middle)
