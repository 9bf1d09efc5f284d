-- One row per splice, calendar month, method and year that the fit left out; -1 for the fit on all
-- training years.
{{ partitioned_by(ref("int_site_builds")) }}
with
    folds as (
        select
            site_id,
            plan_id,
            year(start_local) as fold,
            month(start_local) as own_month,
            count(*) as n_pairs,
            list(source_w_m2) as sources,
            list(reference_w_m2) as targets,
            list(toa_w_m2) as toas
        from {{ in_batch(ref("int_splice_pairs")) }}
        where is_training and is_mappable and source_w_m2 + reference_w_m2 is not null
        group by all
    ),
    held_out as (
        select plan_id, fold as left_out
        from folds
        union
        select plan_id, {{ no_fold() }}
        from folds
    ),
    offered as (
        select
            *,
            coalesce(
                sum(n_pairs) filter (own_month = month) over (
                    partition by plan_id, left_out, month
                ),
                0
            )
            < {{ setting("splicing.month_pairs") }} as is_pooled
        from folds
        inner join held_out using (plan_id)
        cross join range(1, 13) as months(month)
        where fold != left_out
    ),
    gathered as (
        select
            site_id,
            plan_id,
            month,
            left_out,
            is_pooled,
            sum(n_pairs) as n_pairs,
            flatten(list(sources)) as sources,
            flatten(list(targets)) as targets,
            flatten(list(toas)) as toas,
            {% for name in ["sources", "targets", "toas"] %}
                flatten(
                    list(offered.{{ name }}) filter (is_pooled and own_month = month)
                ) as own_{{ name }},
            {% endfor %}
        from offered
        where is_pooled or own_month = month
        group by all
    ),
    fits as (
        select
            site_id,
            plan_id,
            month,
            left_out,
            is_pooled,
            method,
            own_sources,
            own_targets,
            own_toas,
            if(method = 'none', [], fit_mapping(method, sources, targets, toas)) as parameters
        from
            (
                select *, unnest(['none', 'quantile', 'linear', 'mos', 'variance_ratio']) as method
                from gathered
                where n_pairs >= {{ setting("splicing.min_pairs") }}
            )
    )
select
    site_id,
    plan_id,
    month,
    left_out,
    is_pooled,
    method,
    -- A pooled mapping keeps each month's own level, or the seasons' biases would remain.
    case
        when len(own_sources) > 0 and len(parameters) > 0
        then rescale_mapping(method, parameters, own_sources, own_targets, own_toas)
        else parameters
    end as parameters
from fits
qualify bool_and(fits.parameters is not null) over (partition by plan_id, left_out)
