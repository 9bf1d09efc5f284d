-- One row per series and local day that a fault fails, with the first test that it fails.
{{ partitioned_by(ref("int_site_builds"), reads="days") }}
with
    days as (
        select
            site_id,
            series_id,
            coalesce(test, code) as test,
            precedence,
            if(
                from_date is null or facts.is_from_start::boolean, first_sampled - 1, from_date
            ) as first_day,
            if(to_date is null or facts.is_to_end::boolean, last_sampled + 1, to_date) as last_day,
            {{ each_day("first_day", "last_day") }} as date
        from {{ by_variable(in_batch(ref("int_record_faults"))) }}
        inner join {{ ref("fault_kinds") }} using (code)
        inner join {{ ref("int_sampled_series") }} using (site_id, product, variable)
        where effect = 'fails_days' and not is_dismissed
    )
select site_id, series_id, date, arg_min(test, precedence) as test
from days
group by all
