-- One row per match, method, kind of holdout and month, with sums of errors.
{{ partitioned_by(ref("int_site_builds")) }}
with
    trials as (
        select
            samples.* replace (if(left_out = fold, holdout, 'none') as holdout), method, parameters
        from
            (
                select *, unnest([fold, {{ no_fold() }}]) as left_out
                from {{ in_batch(ref("int_fit_samples")) }}
            ) as samples
        inner join {{ in_batch(ref("int_fits")) }} using (match_id, left_out)
        -- What needs no fit scores the same whatever is left out.
        where left_out = fold or method not in ('none', 'published')
    ),
    errors as materialized {{ fit_errors("trials") }}
select *
from errors
union all
select * replace ('none' as holdout)
from errors
where method in ('none', 'published')
