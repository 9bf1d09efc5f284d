-- One fault per product whose DNI is really the beam on the horizontal, so that it adds up to GHI
-- with DHI as it stands. True DNI is well above that in any day's sum.
{{ partitioned_by(ref("int_site_builds"), reads="days") }}
with
    products as (
        select site_id, product from {{ ref("int_sampled_series") }} where variable = 'dhi'
    ),
    days as (
        select site_id, product, resolution, {{ side_by_side(["ghi", "dni", "dhi"]) }}
        from {{ in_batch(ref("int_day_levels")) }}
        semi join products using (site_id, product)
        where k is not null and is_complete
        group by site_id, product, resolution, date
        having
            least(dni, ghi - dhi) > {{ threshold("beam.least_share") }} * ghi
            and dni + dhi is not null
    ),
    faults as (
        select
            site_id,
            product,
            'dni' as variable,
            'beam_on_horizontal' as code,
            true as is_throughout,
            true as is_from_start,
            true as is_to_end,
            if(bool_and(resolution = 'sample'), {'beam_on_horizontal':true}, null) as rule
        from days
        group by all
        having
            count(*) >= {{ threshold("swap.plain_days") }}
            and avg(({{ within("dni / (ghi - dhi)", threshold("beam.ratios")) }})::integer)
            >= {{ threshold("beam.agreeing_share") }}
    )
    {{ as_faults("faults") }}
