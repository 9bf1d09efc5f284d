-- One row per series whose own anomalies have a step that is climate. A derived series has the
-- references of its source.
with
    steps as (
        select
            series_id,
            date,
            size_pct,
            if(
                is_airport_model, {{ series_id("'meyers_dale'") }}, coalesce(source_id, series_id)
            ) as compared_id
        from {{ ref("int_level_breaks") }}
        inner join {{ ref("int_series") }} using (site_id, product, variable)
    )
    {{ shared_steps("steps", ref("int_witness_months")) }}
