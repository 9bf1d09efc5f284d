-- One row per series that several files cover at once.
{{ partitioned_by(ref("int_site_builds"), reads="sums") }}
with
    repeated as (
        select stream_id, max(value_w_m2) - min(value_w_m2) > 1e-6 as is_conflict
        from {{ ref("int_readings") }}
        where has_overlap
        group by stream_id, start_utc
        having count(*) > 1
    )
select
    site_id, product, variable, count(*) as n_repeated, count(*) filter (is_conflict) as n_conflicts
from repeated
inner join {{ ref("int_streams") }} using (stream_id)
group by all
