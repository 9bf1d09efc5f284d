-- One row per ground series and day on which its sensor is wrong. No fit learns from it. A station
-- with no sound period is left whole here: its fits are scored, and never chosen.
select distinct
    site_id, series_id, unnest(generate_series(from_date, to_date, interval 1 day))::date as date
from {{ ref("sensor_faults") }}
anti join (from {{ ref("station_faults") }} where is_throughout) using (site_id, product)
inner join {{ ref("int_sampled_series") }} using (site_id, product, variable)
