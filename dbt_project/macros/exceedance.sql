{#
    Annual totals that are exceeded with a given probability, from months of (keys, date, ghi_w_m2).
    The mean and the spread are both estimates, so these are bounds of Student's prediction interval.
#}
{% macro exceedance_of(months, keys) %}
    select
        {{ keys }},
        count(*) as n_years,
        avg(total) as p50_kwh_m2,
        stddev_samp(total) as sd_kwh_m2,
        {% for p in [90, 99] %}
            if(
                n_years > 1,
                greatest(
                    p50_kwh_m2
                    - student_t_quantile({{ p / 100 }}, n_years - 1)
                    * sd_kwh_m2
                    * sqrt(1 + 1 / n_years),
                    0
                ),
                null
            ) as p{{ p }}_kwh_m2,
        {% endfor %}
        false as has_validation_error,
        min(year) as first_year,
        max(year) as last_year
    from
        (
            select
                {{ keys }},
                year(date) as year,
                sum({{ kwh_m2("ghi_w_m2") }} * {{ days_in_month("date") }}) as total
            from {{ months }}
            group by {{ keys }}, year
            having count(*) = 12
        )
    group by {{ keys }}
    having count(*) >= {{ setting("resource.min_years") }}
{% endmacro %}
