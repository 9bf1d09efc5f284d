-- One row per match, calendar month and local clock hour, before and after correction.
select
    matches.site_id,
    product,
    variable,
    reference,
    reference_site_id,
    month,
    hour::integer as hour,
    {{ error_metrics() }}
from
    (
        from {{ ref("int_source_hour_errors") }}
        union all
        from {{ ref("int_derived_hour_errors") }}
    )
inner join {{ ref("int_matches") }} as matches using (match_id)
group by matches.site_id, product, variable, reference, reference_site_id, month, hour
