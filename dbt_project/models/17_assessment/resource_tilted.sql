-- One row per hourly GHI series and calendar month, and one for the year, with insolation on tilted
-- and tracking planes by Perez. It is worked out from the hours when it is read.
{{ config(materialized="replaced_view") }}
with
    means as (
        select
            site_id,
            product,
            month(date) as month,
            count(*) as n_years,
            avg(energy_kwh_m2) as insolation_kwh_m2,
            avg({{ days_in_month("date") }}) as n_days,
            count(*) over calendar as n_months,
            sum(n_days) over calendar as n_year_days,
            sum(n_days * insolation_kwh_m2) over calendar as year_kwh_m2
        from {{ ref("monthly") }}
        where variable = 'ghi'
        group by site_id, product, month
        window calendar as (partition by site_id, product)
    ),
    gains as (
        select
            site_id,
            product,
            month,
            tilt_deg,
            sum({{ on_plane("upward * cos(tilt) + equatorward * sin(tilt)", "tilt") }})
            / sum(ghi) as fixed,
            sum(at_latitude) / sum(ghi) as at_latitude,
            sum(tracked) / sum(ghi) as tracked
        from {{ ref("int_tilt_bins") }}
        cross join (select range as tilt_deg, radians(range) as tilt from range(91))
        group by all
        having sum(ghi) > 0
    ),
    -- A month's gain is that of its usable hours, so that the planes agree with `monthly`.
    planes as (
        select
            site_id,
            product,
            period,
            tilt_deg,
            min(n_years) as n_years,
            case when period = 0 then max(n_year_days) else max(n_days) end as n_period_days,
            {% for name, gain in [
                ("level", 1),
                ("fixed", "fixed"),
                ("at_latitude", "at_latitude"),
                ("tracked", "tracked"),
            ] %}
                sum(n_days * insolation_kwh_m2 * {{ gain }}) / n_period_days as {{ name }}_kwh_m2,
            {% endfor %}
        from gains
        inner join
            (select *, unnest([month, 0]) as period from means) using (site_id, product, month)
        group by site_id, product, period, tilt_deg
        having
            period > 0
            or (max(n_months) = 12 and sum(n_days * insolation_kwh_m2) > 0.999 * max(year_kwh_m2))
    )
select
    site_id,
    product,
    period::integer as month,
    min(n_years) as n_years,
    max(level_kwh_m2) as insolation_kwh_m2,
    max(at_latitude_kwh_m2) as tilt_latitude_kwh_m2,
    arg_max(tilt_deg, (round(fixed_kwh_m2, 6), - tilt_deg))::integer as optimum_tilt_deg,
    max(fixed_kwh_m2) as tilt_optimum_kwh_m2,
    max(tracked_kwh_m2) as tracking_kwh_m2
from planes
group by site_id, product, period
