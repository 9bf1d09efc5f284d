-- One row per match, calendar month and local clock hour, before and after correction.
select
    site_id,
    product,
    variable,
    reference,
    reference_site_id,
    month::bigint as month,
    hour::integer as hour,
    {{ error_metrics() }}
from {{ ref("int_pair_sums") }} as bins
inner join {{ ref("int_matches") }} using (site_id, match_id)
where bins.hour is not null
group by site_id, product, variable, reference, reference_site_id, month, hour
