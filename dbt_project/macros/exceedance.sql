{# Annual totals that are exceeded with a given probability, from months of (keys, date, ghi_w_m2). #}
{% macro exceedance_of(months, keys) %}
    select
        {{ keys }},
        count(*) as n_years,
        avg(total) as p50_kwh_m2,
        stddev_samp(total) as sd_kwh_m2,
        {% for p in [90, 99] %}
            p50_kwh_m2 - normal_quantile({{ p / 100 }}) * sd_kwh_m2 as p{{ p }}_kwh_m2,
        {% endfor %}
        false as has_validation_error
    from
        (
            select {{ keys }}, sum({{ kwh_m2("ghi_w_m2") }} * {{ days_in_month("date") }}) as total
            from {{ months }}
            group by {{ keys }}, year(date)
            having count(*) = 12
        )
    group by {{ keys }}
    having count(*) >= {{ setting("resource.min_years") }}
{% endmacro %}
