-- One row per pooled match, with its pool's polynomials: fitted without its site, and with it.
{{ config(materialized="replaced_view") }}
select
    site_id,
    match_id,
    series_id,
    reference_id,
    list(if(left_out_site_id is null, 'none', 'site') order by left_out_site_id) as holdouts,
    list(parameters order by left_out_site_id) as fits
from {{ ref("int_fitted_matches") }} as matches
inner join {{ ref("int_pooled_fits") }} using (product, is_coastal)
where is_pooled and coalesce(left_out_site_id = site_id, true)
group by all
