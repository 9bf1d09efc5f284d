{# Large tables carry this number in place of a series' three names. #}
{% macro series_id(product="product") -%} hash(site_id, {{ product }}, variable) {%- endmacro %}

{#
    Days from hours, and else from `given` days. The hours that a complete day lacks are filled at
    its mean clear-sky index; absent night weighs nothing.
#}
{% macro days_of(stage, given) %}
    with
        hours as (
            select
                hours.*,
                {# What is derived has been through QC already. #}
                {{ "value_w_m2 as unscreened_w_m2," if stage == "derived" }}
                sun.date,
                {{ daily_shape("series.variable", "sun.clear_sky_w_m2") }} as weight
            from {{ in_batch("int_" ~ stage ~ "_hours") }} as hours
            inner join {{ in_batch("int_" ~ stage ~ "_series") }} as series using (series_id)
            inner join
                {{ in_batch("int_site_hours") }} as sun
                on hours.site_id = sun.site_id
                and hours.start_utc = sun.start_utc
        ),
        sums as (
            select
                series_id,
                date,
                sum(value_w_m2) filter (is_usable) as usable_total,
                sum(value_w_m2) filter (is_usable and weight > 0) as usable_sunlit,
                sum(weight) filter (is_usable) as usable_weight,
                sum(unscreened_w_m2) as unscreened_total,
                sum(unscreened_w_m2) filter (weight > 0) as unscreened_sunlit,
                sum(weight) filter (unscreened_w_m2 is not null) as unscreened_weight,
                bool_or(voids_day) as is_void
            from hours
            group by all
        ),
        covered as (
            select
                *,
                24 * case
                    when variable in ('lwd', 'lwd_clear')
                    then 1
                    when variable = 'dni'
                    then root_clear_sky
                    else clear_sky_w_m2
                end as day_weight,
                {% for kind in ["usable", "unscreened"] %}
                    case
                        when {{ kind }}_total is null
                        then 0
                        when {{ kind }}_weight >= day_weight * (1 - 1e-9)
                        then 1
                        else {{ kind }}_weight / day_weight
                    end as {{ kind }}_coverage,
                    case
                        when
                            {{ kind }}_coverage >= {{ setting("alignment.day_coverage") }}
                            and not is_void
                        then
                            (
                                {{ kind }}_total
                                + coalesce({{ kind }}_sunlit, 0) * (1 / {{ kind }}_coverage - 1)
                            )
                            / 24
                    end as {{ kind }}_mean,
                {% endfor %}
            from sums
            inner join {{ ref("int_" ~ stage ~ "_series") }} using (series_id)
            inner join {{ in_batch("int_site_days") }} using (site_id, date)
        ),
        from_hours as (
            select
                site_id,
                series_id,
                date,
                usable_mean as value_w_m2,
                unscreened_mean as unscreened_w_m2,
                usable_coverage as coverage,
                usable_coverage < 1 as is_filled
            from covered
        )
        {{ finer_or_given("from_hours", given) }}
{% endmacro %}

{% macro days_needed(month) -%}
    {{ setting("alignment.month_coverage") }} * {{ days_in_month(month) }}
{%- endmacro %}

{# Months from days, and else from `given` months. Borrowed days enter the mean, not the coverage. #}
{% macro months_of(days, borrowed, given) %}
    with
        days as (
            select site_id, series_id, date, value_w_m2, unscreened_w_m2, is_filled
            from {{ days }}
            union all by name
            select site_id, series_id, date, value_w_m2 as borrowed_w_m2
            from {{ borrowed }}
        ),
        from_days as (
            select
                site_id,
                series_id,
                month as date,
                case
                    when count(days.value_w_m2) >= {{ days_needed("month") }}
                    then avg(coalesce(days.value_w_m2, borrowed_w_m2))
                end as value_w_m2,
                case
                    when count(days.unscreened_w_m2) >= {{ days_needed("month") }}
                    then avg(days.unscreened_w_m2)
                end as unscreened_w_m2,
                count(days.value_w_m2) / {{ days_in_month("month") }} as coverage,
                count(borrowed_w_m2) > 0
                or coalesce(
                    bool_or(days.is_filled) filter (days.value_w_m2 is not null), false
                ) as is_filled
            from (select * exclude (date), {{ month_of("date") }} as month from days) as days
            group by site_id, series_id, month
        )
        {{ finer_or_given("from_days", given) }}
{% endmacro %}

{# A source's own value for a period stands in only where finer data gives none. #}
{% macro finer_or_given(finer, given) %}
    ,
    standing_in as (
        select
            site_id, series_id, date, value_w_m2, unscreened_w_m2, 1::double as coverage, is_filled
        from {{ given }}
        anti join (from {{ finer }} where value_w_m2 is not null) using (series_id, date)
    )
    select *
    from {{ finer }}
    anti join standing_in using (series_id, date)
    union all
    select *
    from standing_in
{% endmacro %}
