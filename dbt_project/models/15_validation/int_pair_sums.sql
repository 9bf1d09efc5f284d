-- One row per match and group of its pairs: a subset at one resolution, or a bin. They share a
-- table so that the hours are paired once.
{{ partitioned_by(ref("int_derived_builds"), only_at=ref("int_matches")) }}
select site_id, sums.*
from
    (
        select *
        from {{ ref("int_subset_sums") }}
        union all by name
        select *
        from {{ ref("int_pair_bins") }}
    ) as sums
inner join {{ in_batch(ref("int_matches")) }} using (match_id)
