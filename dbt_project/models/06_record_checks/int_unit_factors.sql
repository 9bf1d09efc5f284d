-- One row per GHI series and factor by which a slip of unit could leave it wrong.
{{ config(materialized="replaced_view") }}
with
    steps as (
        select
            series_id,
            min(if(resolution = 'month', 2629746, coalesce(step_s, 86400)))::double as step_s
        from {{ ref("int_streams") }}
        where variable = 'ghi'
        group by all
    ),
    units as (
        select series_id, unit, joules / coalesce(per_s, step_s) as factor
        from steps
        cross join
            (
                values
                    ('kW/m2', 1e3, 1),
                    ('Wh/m2', 3600, null),
                    ('kWh/m2', 3.6e6, null),
                    ('J/m2', 1, null),
                    ('kJ/m2', 1e3, null),
                    ('MJ/m2', 1e6, null),
                    ('J/cm2', 1e4, null),
                    ('Ly', 41840, null),
                    ('Ly/day', 41840, 86400),
                    ('MJ/m2/day', 1e6, 86400),
                    ('kWh/m2/day', 3.6e6, 86400)
            ) as known(unit, joules, per_s)
    )
select series_id, unit, factor
from units
union all
-- These are slips between two units, neither of which need be W/m2, or of a decimal point.
select series_id, null, 1 / factor
from units
union all
select series_id, null, unnest([3.6, 1 / 3.6, 10, 0.1, 100, 0.01])
from steps
