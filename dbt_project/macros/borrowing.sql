{#
    The days that `series` lack, each taken from the one of `lenders` at that site which follows it
    best. The two series' ratio on like days comes from a line through their clear-sky indices. The
    lender is regressed on the borrower, since days are lost for the borrower's own darkness, which
    would bias the other regression. What the line leaves over in the month follows seasons and drift.
#}
{% macro borrowed_days(series, days, lenders, lenders_days, sun) %}

    with
        own as (select series_id, date, value_w_m2 from {{ days }} where value_w_m2 is not null),
        months as (
            select
                series_id,
                {{ month_of("date") }} as month,
                count(*) as n_days,
                min(min(date)) over (partition by series_id) as first_date,
                max(max(date)) over (partition by series_id) as last_date
            from own
            group by series_id, month
        ),
        gaps as (
            select series_id, month, date
            from
                (
                    select *, {{ each_day("month", "last_day(month)") }} as date
                    from months
                    where n_days < {{ days_in_month("month") }}
                )
            anti join own using (series_id, date)
            where date between first_date and last_date or n_days >= {{ days_needed("month") }}
        ),
        offers as (
            select
                borrower.site_id,
                borrower.quantity,
                borrower.is_sunlight,
                borrower.is_horizontal,
                borrower.series_id,
                lender.series_id as lender_id,
                lent.date,
                {{ month_of("lent.date") }} as month,
                own.value_w_m2 as own_w_m2,
                lent.value_w_m2 as lent_w_m2,
                toa_w_m2,
                if(
                    borrower.is_sunlight,
                    if(
                        clear_sky_w_m2 > {{ threshold("borrowing.least_clear_w_m2") }},
                        clear_sky_w_m2,
                        null
                    ),
                    400
                ) as scale_w_m2,
                own_w_m2 / scale_w_m2 as own_index,
                lent_w_m2 / scale_w_m2 as lent_index
            from (from {{ series }} semi join gaps using (series_id)) as borrower
            inner join
                {{ lenders }} as lender
                on borrower.site_id = lender.site_id
                and borrower.variable = lender.variable
                and borrower.series_id != lender.series_id
            inner join {{ lenders_days }} as lent on lender.series_id = lent.series_id
            inner join {{ sun }} as sun on lent.site_id = sun.site_id and lent.date = sun.date
            left join own on borrower.series_id = own.series_id and lent.date = own.date
            where lent.value_w_m2 is not null and not lender.is_trial
        ),
        lines as (
            select
                series_id,
                lender_id,
                regr_slope(lent_index, own_index) as slope,
                regr_intercept(lent_index, own_index) as intercept,
                nullif(corr(lent_index, own_index), 'nan') as r,
                sum(own_w_m2) / nullif(sum(lent_w_m2), 0) as ratio
            from offers
            where own_index is not null
            group by all
            having
                count(*) >= {{ threshold("borrowing.fewest_days") }}
                and r >= {{ threshold("borrowing.lowest_r") }}
        ),
        on_like_days as (
            select
                *,
                -- The floor keeps the darkest days off zero; with hardly any sun there is no index.
                coalesce(
                    greatest(
                        (lent_index - intercept) / slope * scale_w_m2,
                        ratio * lent_w_m2 / if(lent_index is null, 1, 4)
                    ),
                    0
                ) as like_w_m2
            from offers
            inner join lines using (series_id, lender_id)
        ),
        levels as (
            select
                series_id,
                lender_id,
                month,
                (
                    sum(own_w_m2) / nullif(sum(like_w_m2), 0) * count(*)
                    + {{ threshold("borrowing.prior_days") }}
                )
                / (count(*) + {{ threshold("borrowing.prior_days") }}) as level
            from on_like_days
            where own_w_m2 is not null
            group by all
        )
    select
        site_id,
        series_id,
        date,
        least(
            greatest(like_w_m2 * coalesce(level, 1), 0), {{ physical_ceiling("false") }}
        ) as value_w_m2,
        lender_id
    from on_like_days
    left join levels using (series_id, lender_id, month)
    semi join gaps using (series_id, date)
    qualify
        row_number() over (partition by series_id, date order by round(r, 9) desc, lender_id) = 1
{% endmacro %}
