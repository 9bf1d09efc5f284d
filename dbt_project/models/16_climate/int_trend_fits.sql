-- One row per record and calendar month, with its trend, or the reason why it has none.
{{ partitioned_by(ref("int_derived_builds"), reads="days") }}
with points as materialized(select * from {{ in_batch(ref("int_trend_points")) }})
select *
from {{ trends_of("points", "site_id, series_id") }}
