-- One row per match and span over which the ground's clear-day ratio to the estimate is level or
-- drifts steadily.
{{ partitioned_by(ref("int_site_builds"), reads="sums") }}
with
    listed as (
        select match_id, list_sort(list((epoch(date) / 86400, log_ratio, log_index))) as days
        from {{ ref("int_clear_days") }}
        group by all
    ),
    fitted as materialized(
        select
            match_id,
            level_spans(
                [day[1] for day in days], [day[2] for day in days], [day[3] for day in days]
            ) as found
        from listed
    ),
    spans as (
        select
            match_id,
            date '1970-01-01' + unnest(found.first_day)::integer as from_date,
            date '1970-01-01' + unnest(found.last_day)::integer as to_date,
            unnest(found.n_days)::integer as n_days,
            {% for name in ["ratio_from", "ratio_to", "index_from", "index_to", "noise"] %}
                round(unnest(found.{{ name }}), 6) as {{ name }},
            {% endfor %}
        from fitted
    )
select site_id, product as witness, variable, reference_site_id, reference, reference_id, spans.*
from spans
inner join {{ in_batch(ref("int_source_matches")) }} using (match_id)
