{# Months from days: means, and the lowest and highest run of p days that lies inside the month. #}
{% macro month_statistics(days, keys) -%}
    (
        select
            {{ keys }},
            month as date,
            count(*) as n_days,
            avg(ghi_w_m2) as ghi_w_m2,
            avg(
                columns(
                    '^(toa_w_m2|clear_sky_w_m2|midday_w_m2|cloud|clear_share|overcast_share|filled_pct)$'
                )
            ),
            {{ mean_parts() }}
            avg((cloud < {{ setting("resource.cloud_classes") }} [1])::integer) as clear_day_share,
            {% for p in storage_periods() %}
                min(run_{{ p }}) as lowest_{{ p }}, max(run_{{ p }}) as highest_{{ p }},
            {% endfor %}
        from
            (
                select
                    * exclude (date),
                    {{ month_of("date") }} as month,
                    ghi_w_m2 as run_1,
                    {% for p in storage_periods()[1:] %}
                        if(
                            date - lag(date, {{ p - 1 }}) over by_date = {{ p - 1 }},
                            (total - lag(total - ghi_w_m2, {{ p - 1 }}) over by_date) / {{ p }},
                            null
                        ) as run_{{ p }},
                    {% endfor %}
                from
                    (
                        select
                            *,
                            sum(ghi_w_m2) over (
                                partition by {{ keys }}, {{ month_of("date") }}
                                order by date
                                rows unbounded preceding
                            ) as total
                        from {{ days }}
                    )
                window by_date as (partition by {{ keys }}, {{ month_of("date") }} order by date)
            )
        group by {{ keys }}, month
    )
{%- endmacro %}

{# Mean DHI and DNI: their share of GHI where they are known, times the mean of all GHI. #}
{% macro mean_parts() -%}
    {% for part in ["dhi_w_m2", "dni_w_m2"] %}
        sum({{ part }})
        / nullif(sum(ghi_w_m2) filter ({{ part }} is not null), 0)
        * avg(ghi_w_m2) as {{ part }},
    {% endfor %}
{%- endmacro %}
