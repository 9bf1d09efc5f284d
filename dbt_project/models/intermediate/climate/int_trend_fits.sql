-- One row per record and calendar month, with its trend, or the reason why it has none.
{{ partitioned_by("int_derived_builds") }}
with points as materialized(select * from {{ in_batch("int_trend_points") }})
select *
from {{ trends_of("points", "site_id, series_id, month") }}
