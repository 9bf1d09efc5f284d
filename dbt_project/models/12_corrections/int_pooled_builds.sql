-- One row per site in a pool, with a key of its source series and of the pool's polynomials.
with
    -- Rounded, since the order of a sum moves a pooled fit's last digits.
    fits as (select * replace (fits::float[][] as fits) from {{ ref("int_pooled_matches") }})
select partition_id, md5(concat(build_key, rows_key)) as build_key, n_rows
from {{ ref("int_fit_builds") }}
inner join {{ key_of_rows(["fits"]) }} on partition_id = site_id
