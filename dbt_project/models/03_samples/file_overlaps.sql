-- One row per series that several files cover at once.
{{ partitioned_by(ref("int_site_builds"), reads="sums") }}

select
    site_id, product, variable, count(*) as n_repeated, count(*) filter (is_conflict) as n_conflicts
from {{ ref("int_samples") }}
inner join {{ ref("int_streams") }} using (stream_id)
where is_repeated
group by all
