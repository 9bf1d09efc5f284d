-- One row per series of either stage and hour or period that rests on a grid's filled cells.
{{ config(materialized="replaced_view") }}
select series_id, start_utc, date, fills_day
from {{ ref("int_grid_fills") }}
union all
select derived.series_id, start_utc, date, fills_day
from {{ ref("int_grid_fills") }} as fills
inner join {{ ref("int_derived_series") }} as derived on fills.series_id = derived.source_id
