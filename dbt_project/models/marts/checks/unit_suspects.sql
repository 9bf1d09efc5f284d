-- One row per GHI series whose brightest days are far from the clear sky, with the unit that would
-- explain it.
{{ partitioned_by("int_site_builds") }}
with
    levels as (
        select
            site_id,
            series_id,
            quantile_cont(unscreened_w_m2 / clear_sky_w_m2, 0.95) as peak_index,
            count(*) as n_days
        from
            (
                select site_id, series_id, date, unscreened_w_m2
                from {{ in_batch("int_source_days") }}
                union all
                select site_id, series_id, date + 14, unscreened_w_m2
                from {{ in_batch("int_source_months") }}
                anti join {{ in_batch("int_source_days") }} using (series_id)
            )
        inner join {{ in_batch("int_site_days") }} using (site_id, date)
        where clear_sky_w_m2 > 30 and unscreened_w_m2 is not null
        group by all
        -- A few days may all be overcast.
        having
            n_days >= 3
            and peak_index > 0
            and (
                peak_index > {{ setting("checks.unit_index") }} [2]
                or peak_index < {{ setting("checks.unit_index") }} [1] / if(n_days < 45, 6, 1)
            )
    ),
    steps as (
        select series_id, min(if(resolution = 'month', 2629746, coalesce(step_s, 86400))) as step_s
        from {{ ref("int_streams") }}
        group by all
    ),
    units as (
        select
            series_id,
            unnest(
                [
                    'kW/m2',
                    'Wh/m2',
                    'kWh/m2',
                    'J/m2',
                    'kJ/m2',
                    'MJ/m2',
                    'Ly',
                    'Ly/day',
                    'MJ/m2/day',
                    'kWh/m2/day'
                ]
            ) as unit,
            unnest(
                [
                    1000 * step_s::double,
                    3600,
                    3.6e6,
                    1,
                    1e3,
                    1e6,
                    41840,
                    41840 / 86400 * step_s,
                    1e6 / 86400 * step_s,
                    3.6e6 / 86400 * step_s
                ]
            )
            / step_s as factor
        from steps
    )
select
    site_id,
    product,
    variable,
    peak_index,
    arg_min(unit, (round(abs(ln(peak_index * factor)), 6), length(unit), unit)) filter (
        peak_index * factor between 0.7 and 1.3
    ) as likely_unit
from levels
inner join (from {{ ref("int_sampled_series") }} where variable = 'ghi') using (site_id, series_id)
inner join units using (series_id)
group by all
