-- One row per match that has fits.
with
    sizes as (
        select match_id, resolution, holdout, n_pairs, len(monthly_gains) as n_months, seen_share
        from {{ ref("int_fits") }}
        where method = 'none' and holdout != 'none'
    )
select
    matches.*,
    sizes.* exclude (match_id),
    sites.is_coastal,
    row_number() over (
        partition by series_id
        order by fault is not null, resolution != 'hour', n_pairs desc, reference
    )
    = 1 as is_primary,
    fault,
    is_primary
    and fault is null
    and resolution = 'hour'
    and n_months >= 12
    and not sites.is_shaded as is_pooled
from sizes
inner join {{ ref("int_source_matches") }} as matches using (match_id)
inner join {{ ref("int_sites") }} as sites on matches.site_id = sites.site_id
left join
    (from {{ ref("station_faults") }} where is_throughout) as faults
    on matches.reference_site_id = faults.site_id
    and matches.reference = faults.product
