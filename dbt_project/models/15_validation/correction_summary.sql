-- One row per product and subset, with the stations' mean bias before and after correction, and
-- how many got better and worse.
{{ config(materialized="replaced_view") }}
select
    product,
    subset,
    count(*) as n_sites,
    avg(raw_mbe_pct) as raw_mbe_pct,
    avg(mbe_pct) as mbe_pct,
    avg(absolute_mbe_change_pct) as absolute_mbe_change_pct,
    count(*) filter (absolute_mbe_change_pct < -1e-6) as n_better,
    count(*) filter (absolute_mbe_change_pct > 1e-6) as n_worse
from {{ ref("correction_effects") }}
where not {{ is_faulty(ref("station_faults"), "site_id") }}
group by all
