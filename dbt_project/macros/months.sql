{% macro days_needed(month) -%}
    {{ setting("alignment.month_coverage") }} * {{ days_in_month(month) }}
{%- endmacro %}

{#
    The months of `series`, from their `days` or else as `given`. A `partial` day (series_id, date,
    coverage, good_w_m2) gives its good part, and counts by its coverage. The more of it is good, the more its
    rest is like it; otherwise the rest is like the day that it could borrow, or like its month. Days that
    are borrowed whole enter a month's mean but not its coverage. Both kinds are listed with it.
#}
{% macro months_of(series, days, partial, given, lenders, lenders_days, sun) %}
    with
        borrowed as materialized({{ borrowed_days(series, days, lenders, lenders_days, sun) }}),
        parts as (
            select series_id, date, coverage as share, good_w_m2
            from {{ partial }}
            where good_w_m2 is not null and coverage > 0
        ),
        own as (
            select
                *,
                {{ month_of("date") }} as month,
                coalesce(share, (value_w_m2 is not null)::integer) as weight
            from
                (
                    select site_id, series_id, date, value_w_m2, unscreened_w_m2, is_filled
                    from {{ days }}
                )
            left join parts using (series_id, date)
            full join
                (
                    select site_id, series_id, date, value_w_m2 as lent_w_m2, lender_id
                    from borrowed
                ) using (site_id, series_id, date)
        ),
        usual as (
            select
                series_id, month, sum(coalesce(value_w_m2, good_w_m2)) / sum(weight) as usual_w_m2
            from own
            where weight > 0
            group by all
        ),
        completed as (
            select
                *,
                coalesce(
                    value_w_m2,
                    good_w_m2
                    + (1 - share) * (good_w_m2 + (1 - share) * coalesce(lent_w_m2, usual_w_m2)),
                    lent_w_m2
                ) as whole_w_m2
            from own
            left join usual using (series_id, month)
        ),
        from_days as materialized(
            select
                site_id,
                series_id,
                month as date,
                case
                    when sum(weight) >= {{ days_needed("month") }} - 1e-9 then avg(whole_w_m2)
                end as value_w_m2,
                case
                    when count(own.unscreened_w_m2) >= {{ days_needed("month") }}
                    then avg(own.unscreened_w_m2)
                end as unscreened_w_m2,
                sum(weight) / {{ days_in_month("month") }} as coverage,
                bool_or(whole_w_m2 is not null and (own.is_filled or own.value_w_m2 is null))
                is true as is_filled,
                list(
                    {
                        'date':own.date,
                        'value_w_m2':whole_w_m2,
                        'coverage':weight,
                        'lender_id':lender_id
                    }
                ) filter (own.value_w_m2 is null and whole_w_m2 is not null) as borrowed_days
            from completed as own
            group by site_id, series_id, month
        )
    from {{ finer_or_given("from_days", "(from " ~ given ~ " where resolution = 'month')") }}
{% endmacro %}
