-- One row per splice of two grids, cell of the source and day (month, if either is monthly), with
-- the nearest reference cell's value and the mapped one.
with
    plans as (
        select
            name as splice,
            source,
            reference,
            train_from,
            train_to,
            bool_or(resolution = 'month') as is_monthly
        from {{ ref("stg_splices") }}
        inner join {{ ref("int_grid_builds") }} on product in (source, reference)
        where sites is null
        group by all
        having count(distinct product) = 2
    ),
    nearest as (
        select
            splice,
            own.axis,
            own.e4,
            arg_min(other.e4, (abs(own.e4 - other.e4), other.e4)) as reference_e4
        from plans
        inner join {{ ref("int_grid_axes") }} as own on source = own.product
        inner join
            {{ ref("int_grid_axes") }} as other
            on reference = other.product
            and own.axis = other.axis
            and abs(own.e4 - other.e4) * 2 <= other.spacing_e4
        group by all
    ),
    periods as (
        select
            splice,
            product = source as is_source,
            lat_e4,
            lon_e4,
            if(is_monthly, month, days.date) as date,
            avg(ghi_w_m2) as ghi_w_m2,
            avg(toa_w_m2) as toa_w_m2
        from {{ ref("int_grid_days") }} as days
        inner join {{ ref("int_grid_builds") }} using (partition_id)
        inner join plans on product in (source, reference)
        group by all
        having
            count(*) >= if(
                any_value(is_monthly and resolution != 'month'), {{ setting("grid.month_days") }}, 1
            )
    ),
    moved as (
        select periods.* replace (lats.e4 as lat_e4, lons.e4 as lon_e4)
        from periods
        inner join
            (from nearest where axis = 'lat') as lats
            on periods.splice = lats.splice
            and lat_e4 = lats.reference_e4
        inner join
            (from nearest where axis = 'lon') as lons
            on periods.splice = lons.splice
            and lon_e4 = lons.reference_e4
        where not is_source
    ),
    pairs as materialized(
        select
            splice,
            lat_e4,
            lon_e4,
            date,
            month(date) as month,
            date between train_from and train_to as is_training,
            max(toa_w_m2) as toa_w_m2,
            max(ghi_w_m2) filter (is_source) as source_w_m2,
            max(ghi_w_m2) filter (not is_source) as reference_w_m2
        from
            (
                from periods
                where is_source
                union all
                from moved
            )
        inner join plans using (splice)
        group by all
    ),
    fits as (
        select
            splice,
            lat_e4,
            lon_e4,
            month,
            fit_mapping('quantile', list(source_w_m2), list(reference_w_m2), []) as parameters
        from pairs
        where is_training and source_w_m2 + reference_w_m2 is not null
        group by splice, lat_e4, lon_e4, rollup (month)
        having
            count(*) >= if(
                month is null,
                {{ setting("splicing.min_pairs") }},
                {{ setting("splicing.month_pairs") }}
            )
    ),
    mapped as (
        select
            splice,
            lat_e4,
            lon_e4,
            unnest(dates) as date,
            unnest(
                apply_mapping(
                    'quantile',
                    case
                        when own.parameters is not null
                        then own.parameters
                        when known is null
                        then pooled.parameters
                        else rescale_mapping('quantile', pooled.parameters, known, targets, [])
                    end,
                    sources,
                    []
                )
            ) as mapped_w_m2
        from
            (
                select
                    splice,
                    lat_e4,
                    lon_e4,
                    month,
                    list(date) as dates,
                    list(source_w_m2) as sources,
                    list(source_w_m2) filter (is_training and reference_w_m2 is not null) as known,
                    list(reference_w_m2) filter (
                        is_training and reference_w_m2 is not null
                    ) as targets
                from pairs
                where source_w_m2 is not null
                group by all
            )
        inner join
            (
                select * exclude (month) from fits where month is null and parameters is not null
            ) as pooled using (splice, lat_e4, lon_e4)
        left join fits as own using (splice, lat_e4, lon_e4, month)
    )
select
    splice,
    source,
    reference,
    is_monthly,
    lat_e4,
    lon_e4,
    date,
    toa_w_m2,
    source_w_m2,
    reference_w_m2,
    if(mapped_w_m2 > toa_w_m2, toa_w_m2, mapped_w_m2) as mapped_w_m2
from pairs
inner join plans using (splice)
semi join mapped using (splice, lat_e4, lon_e4)
left join mapped using (splice, lat_e4, lon_e4, date)
