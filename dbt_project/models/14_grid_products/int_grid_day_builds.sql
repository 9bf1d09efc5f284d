-- One row per product and local month, with a key of the UTC months that it draws on and the
-- correction that applies.
with
    -- Rounded, since the order of a sum moves a pooled fit's last digits.
    fits as (
        select distinct product, parameters::float[] as parameters from {{ ref("int_grid_fits") }}
    )
select
    own.partition_id,
    own.product,
    own.month,
    own.resolution,
    own.n_rows,
    list(other.partition_id) as draws_on,
    md5(
        concat(string_agg(other.build_key, '' order by other.month), any_value(rows_key))
    ) as build_key
from {{ ref("int_grid_builds") }} as own
inner join
    {{ ref("int_grid_builds") }} as other
    on own.product = other.product
    and own.resolution = other.resolution
    and abs(date_diff('month', own.month, other.month)) <= (own.resolution = 'sample')::integer
left join {{ key_of_rows(["fits"], "product") }} as fitted on own.product = fitted.product
group by own.partition_id, own.product, own.month, own.resolution, own.n_rows
