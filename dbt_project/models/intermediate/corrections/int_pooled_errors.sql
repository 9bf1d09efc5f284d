-- One row per pooled match and month, with sums of errors under the pool's polynomial: fitted
-- without that site, and with it.
with
    trials as (
        select
            samples.* replace (if(left_out_site_id is null, 'none', 'site') as holdout),
            'pooled' as method,
            parameters
        from {{ ref("int_fit_samples") }} as samples
        inner join
            (from {{ ref("int_fitted_matches") }} where is_pooled) as matches using (match_id)
        inner join
            {{ ref("int_pooled_fits") }} as fits
            on matches.product = fits.product
            and matches.is_coastal = fits.is_coastal
            and coalesce(left_out_site_id = matches.site_id, true)
    ),
    errors as materialized {{ fit_errors("trials") }}
select *
from errors
union all
select * replace ('site' as holdout)
from {{ ref("int_fit_errors") }}
semi join (from errors where holdout = 'site') using (match_id)
where method in ('none', 'published') and holdout = 'none'
