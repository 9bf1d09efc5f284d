-- One row per step in a series' own anomalies that most of its independent references, and at least
-- two, take too. It is climate. A derived series has the references of its source.
with
    steps as (
        select
            series.series_id,
            date as step_date,
            size_pct,
            if(
                is_airport_model,
                {{ series_id("'meyers_dale'") }},
                coalesce(source_id, series.series_id)
            ) as compared_id
        from {{ ref("int_level_breaks") }}
        inner join {{ ref("int_series") }} as series using (site_id, product, variable)
    ),
    witnesses as (
        select
            links.series_id as compared_id, coalesce(mended.series_id, reference_id) as witness_id
        from {{ ref("int_break_references") }} as links
        left join
            (
                from {{ ref("int_derived_series") }} where ends_with(product, '_homogenised')
            ) as mended
            on reference_id = mended.source_id
        where is_independent
    ),
    seasons as (
        select
            steps.series_id,
            size_pct,
            witness_id,
            month(date),
            avg(value_w_m2) filter (date < step_date) as earlier,
            avg(value_w_m2) filter (date >= step_date) as later
        from steps
        inner join witnesses using (compared_id)
        inner join {{ ref("int_months") }} as months on witness_id = months.series_id
        group by all
        having earlier + later > 0
    ),
    shares as (
        select
            series_id,
            witness_id,
            200 * sum(later - earlier) / sum(later + earlier) / size_pct as share
        from seasons
        group by series_id, witness_id, size_pct
        having count(*) >= 9
    )
select series_id
from shares
group by series_id
having count(*) filter (share >= 0.5) > greatest(count(*) / 2, 1)
