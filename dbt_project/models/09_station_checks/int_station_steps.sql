-- One row per ground GHI series with a step in its level that no estimate at its site shares.
{{ partitioned_by(ref("int_site_builds"), reads="days") }}
with
    stations as (
        select *
        from {{ in_batch(ref("int_sampled_series")) }}
        where kind = 'ground' and variable = 'ghi'
    ),
    series as (
        select * from {{ ref("int_source_series") }} semi join stations using (site_id, variable)
    ),
    anomalies as ({{ anomalies_of(in_batch(ref("int_source_months")), "series") }}),
    steps as ({{ level_breaks("(from anomalies where kind = 'ground')") }}),
    witnessed as (
        select steps.site_id, steps.product
        from steps
        inner join anomalies as own using (site_id, product)
        inner join anomalies as seen on own.site_id = seen.site_id and own.date = seen.date
        where seen.kind != 'ground'
        group by steps.site_id, steps.product, size_pct, seen.series_id
        having
            100 * (
                avg(seen.anomaly_w_m2 / seen.usual_w_m2) filter (seen.date >= steps.date)
                - avg(seen.anomaly_w_m2 / seen.usual_w_m2) filter (seen.date < steps.date)
            )
            / size_pct
            > 0.5
    )
select site_id, product, variable, date, size_pct
from steps
anti join witnessed using (site_id, product)
