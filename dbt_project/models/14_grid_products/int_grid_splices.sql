-- One row per splice of two grids, variable, cell of the source and day (month, if either is
-- monthly), with the nearest reference cell's value and the mapped one.
with
    plans as (from {{ ref("int_grid_splice_plans") }}),
    nearest as (
        select
            splice,
            own.axis,
            own.e4,
            arg_min(other.e4, (abs(own.e4 - other.e4), other.e4)) as reference_e4
        from (select distinct splice, source, reference from plans)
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
            plans.variable,
            product = source as is_source,
            lat_e4,
            lon_e4,
            if(is_monthly, {{ month_of("days.date") }}, days.date) as date,
            avg(value_w_m2) as value_w_m2,
            avg(toa_w_m2) as toa_w_m2
        from {{ ref("int_grid_splice_days") }} as days
        inner join plans on days.variable = plans.variable and product in (source, reference)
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
    pairs as (
        select
            splice,
            variable,
            lat_e4,
            lon_e4,
            date,
            max(toa_w_m2) as toa_w_m2,
            max(value_w_m2) filter (is_source) as source_w_m2,
            max(value_w_m2) filter (not is_source) as reference_w_m2
        from
            (
                from periods
                where is_source
                union all
                from moved
            )
        group by all
    ),
    cells as materialized(
        select
            splice,
            variable,
            lat_e4,
            lon_e4,
            list(date) as dates,
            list(toa_w_m2) as toas,
            list(source_w_m2) as sources,
            list(reference_w_m2) as targets,
            splice_cell(
                any_value(method),
                list(12 * year(date) + month(date) - 1),
                list(source_w_m2),
                list(if(date between train_from and train_to, reference_w_m2, null)),
                list(toa_w_m2),
                [{{ setting("splicing.min_pairs") }}, {{ setting("splicing.month_pairs") }}]
            ) as made
        from pairs
        inner join plans using (splice, variable)
        group by splice, variable, lat_e4, lon_e4
    ),
    mapped as (
        select
            splice,
            variable,
            lat_e4,
            lon_e4,
            unnest(dates) as date,
            unnest(toas) as toa_w_m2,
            unnest(sources) as source_w_m2,
            unnest(targets) as reference_w_m2,
            unnest(made.mapped) as mapped_w_m2,
            unnest(made.held_out) as held_out_w_m2
        from cells
        where list_count(made.mapped) > 0
    )
select
    mapped.* replace (
        {% for name in ["mapped_w_m2", "held_out_w_m2"] %}
            if({{ name }} > toa_w_m2 and is_sunlight, toa_w_m2, {{ name }}) as {{ name }},
        {% endfor %}
    ),
    source,
    mapped_product,
    reference,
    is_monthly
from mapped
inner join plans using (splice, variable)
