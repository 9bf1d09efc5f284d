-- One row per hourly product, calendar month and whole degree of the sun's angle from the vertical
-- as seen from the east, with the sums of Perez's parts of the sky over its complete months. Within
-- such a bin the sun is in front of a plane that faces the equator, or behind it, in every hour.
{{ config(materialized="replaced_view") }}
with
    hours as (
        select
            *,
            acos(mu) as zenith,
            (sin(radians(declination_deg)) - mu * sin_lat) / greatest(cos_lat, 1e-6) as northward,
            least(
                greatest(case when sin_lat < 0 then northward else - northward end, -1), 1
            ) as equatorward,
            sqrt(greatest(1 - mu * mu - northward * northward, 0)) as sideways,
            (dhi + dni) / greatest(dhi, 1e-6) as ratio,
            (ratio + 1.041 * zenith ^ 3) / (1 + 1.041 * zenith ^ 3) as clearness,
            -- Kasten and Young's air mass.
            dhi
            / normal_w_m2
            / (mu + 0.50572 * (96.07995 - degrees(zenith)) ^ (-1.6364)) as brightness,
            1
            {% for edge in [1.065, 1.23, 1.5, 1.95, 2.8, 4.5, 6.2] %}
                + (clearness >= {{ edge }})::integer
            {% endfor %} as bin
        from
            {{
                hours_in_parts(
                    ref("int_hours"),
                    "(from " ~ ref("int_series") ~ " where not is_trial)",
                    ref("int_sites"),
                    ref("int_ephemeris"),
                )
            }}
        inner join (select site_key, sin_lat, cos_lat from {{ ref("int_sites") }}) using (site_key)
    ),
    parts as (
        select
            *,
            dhi
            * greatest({{ perez_brightening(1, "bin", "brightness", "zenith") }}, 0) as circumsolar,
            dni + circumsolar / greatest(mu, {{ cos_of(85) }}) as direct,
            dhi - circumsolar as dome,
            dhi * {{ perez_brightening(2, "bin", "brightness", "zenith") }} as horizon,
            ghi * (
                select (document ->> '$.resource.albedo')::double
                from {{ source("raw", "settings") }}
            ) as reflected,
            asin(abs(sin_lat)) as fixed,
            least(atan2(sideways, mu), radians(60)) as turned
        from hours
    )
select
    site_id,
    product,
    month(date) as month,
    floor(degrees(atan2(equatorward, mu))) as angle_deg,
    sum(ghi) as ghi,
    sum(direct * mu) as upward,
    sum(direct * equatorward) as equatorward,
    sum(dome) as dome,
    sum(horizon) as horizon,
    sum(reflected) as reflected,
    sum(
        {{ on_plane("direct * (mu * cos(fixed) + equatorward * sin(fixed))", "fixed") }}
    ) as at_latitude,
    sum({{ on_plane("direct * (mu * cos(turned) + sideways * sin(turned))", "turned") }}) as tracked
from parts
semi join
    (
        select site_id, product, date as first_date from {{ ref("monthly") }} where variable = 'ghi'
    ) as complete
    on parts.site_id = complete.site_id
    and parts.product = complete.product
    and {{ month_of("date") }} = first_date
group by all
