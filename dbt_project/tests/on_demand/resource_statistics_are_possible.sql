with
    {% for name, relation in [
        ("resource_monthly", ref("resource_monthly")),
        ("grid_multiyear", ref("grid_multiyear")),
    ] %}
        {{ name }} as (
            select
                {{ is_near("insolation_kwh_m2", "ghi_w_m2 * 24 / 1e3") }} as energy_is_a_days,
                daylight_h between 0 and 24 and toa_kwh_m2 between 0 and 14 as sun_is_possible
            from {{ relation }}
        ),
    {% endfor %}
    {% for name, relation in [
        ("resource_annual", ref("resource_annual")),
        ("grid_annual", ref("grid_annual")),
    ] %}
        {{ name }} as (
            select
                {{ is_ascending(["p99_kwh_m2", "p90_kwh_m2", "greatest(p50_kwh_m2, 0)"]) }}
                as surer_totals_are_lower
            from {{ relation }}
        ),
    {% endfor %}
    resource_by_hour as (
        select
            hour between 0 and 23
            and {{ is_among(ref("resource_monthly"), "site_id, product, month") }}
            as is_an_hour_of_a_month
        from {{ ref("resource_by_hour") }}
    )
    {{
        broken_rules(
            [
                "resource_monthly",
                "grid_multiyear",
                "resource_annual",
                "grid_annual",
                "resource_by_hour",
            ]
        )
    }}
