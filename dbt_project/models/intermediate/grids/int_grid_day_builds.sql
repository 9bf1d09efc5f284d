-- One row per product and local month, with a key that follows the UTC months that it draws on and
-- the correction that applies.
with
    fits as (
        select
            product, list((is_coastal, [p::float for p in parameters]) order by is_coastal) as fits
        from {{ ref("int_default_fits") }}
        group by all
    )
select
    own.partition_id,
    own.product,
    own.month,
    own.resolution,
    own.n_rows,
    list(other.partition_id) as draws_on,
    md5(
        json_array(
            list(other.build_key order by other.month),
            any_value(fits.fits),
            {{ setting("validation.coastal_km") }}
        )
    ) as build_key
from {{ ref("int_grid_builds") }} as own
inner join
    {{ ref("int_grid_builds") }} as other
    on own.product = other.product
    and own.resolution = other.resolution
    and abs(date_diff('month', own.month, other.month)) <= (own.resolution = 'sample')::integer
left join fits on own.product = fits.product
group by own.partition_id, own.product, own.month, own.resolution, own.n_rows
