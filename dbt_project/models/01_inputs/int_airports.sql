-- One row per placed site that has airport reports.
select
    site_id,
    sum(n_reports) as n_reports,
    sum(n_with_cloud) as n_with_cloud,
    bool_and(is_typical_year) as is_typical_year
from {{ source("raw", "report_months") }}
semi join {{ ref("int_sites") }} using (site_id)
group by site_id
