{# The diffuse share of an hour, from its clearness (Erbs, Klein and Duffie 1982). #}
{% macro erbs_hourly(kt) -%}
    case
        when {{ kt }} <= 0.22
        then 1 - 0.09 * {{ kt }}
        when {{ kt }} <= 0.8
        then
            0.9511
            + {{ kt }} * (-0.1604 + {{ kt }} * (4.388 + {{ kt }} * (-16.638 + {{ kt }} * 12.336)))
        else 0.165
    end
{%- endmacro %}

{# Whether an hour's sun is 3 degrees high, under which Erbs gives no beam. Few hours need the date. #}
{% macro has_beam(date) -%}
    case
        when toa_w_m2 between 60 and 80
        then toa_w_m2 > 0.052 * {{ normal_on(date) }}
        else toa_w_m2 > 80
    end
{%- endmacro %}

{# Day totals' parts from hours of (ghi, toa_w_m2, diffuse_share, dni, date): the source's own, else Erbs. #}
{% macro split_hours(hours) -%}
    (
        select
            * replace (
                coalesce(
                    dni, case when {{ has_beam("date") }} then (ghi - dhi) / mu else 0 end
                ) as dni
            )
        from
            (
                select
                    *,
                    toa_w_m2 / {{ normal_on("date") }} as mu,
                    ghi / toa_w_m2 as kt,
                    ghi * least(coalesce(diffuse_share, {{ erbs_hourly("kt") }}), 1) as dhi
                from {{ hours }}
            )
    )
{%- endmacro %}

{# The diffuse share of a day, from its clearness (Collares-Pereira and Rabl 1979). #}
{% macro daily_diffuse_share(k) -%}
    case
        when {{ k }} > 0.8
        then 0.2
        when {{ k }} > 0.75
        then 0.632 - 0.54 * {{ k }}
        when {{ k }} > 0.17
        then 1.188 + {{ k }} * (-2.272 + {{ k }} * (9.473 + {{ k }} * (-21.865 + {{ k }} * 14.648)))
        else 0.99
    end
{%- endmacro %}

{#
    What to divide the mean beam on the horizontal by, for the mean DNI of an interval of so many `hours`.
    Around sunrise the sun is up for only part of it, and then stands higher than the mean `mu` says.
#}
{% macro beam_mu(mu, hours) -%}
    greatest(
        {{ mu }},
        sqrt({{ mu }} * {{ hours }} * {{ threshold("beam.rise_per_hour") }} / 2),
        {{ threshold("beam.lowest_mu") }}
    )
{%- endmacro %}
