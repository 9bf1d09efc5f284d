{#
    The `hours` come `with_sun`. Those that a complete day lacks are filled at its mean clear-sky
    index; night weighs nothing. A day of GHI also gets its diffuse and direct shares, by Erbs.
#}
{% macro days_from_hours(hours, series, site_days) %}
    with
        weighed as (
            select
                series_id,
                own.date,
                is_usable,
                voids_day,
                if(is_usable, value_w_m2, null) as usable,
                unscreened_w_m2 as unscreened,
                {{ daily_shape("clear_sky_w_m2") }} as weight,
                toa_w_m2,
                if(toa_w_m2 > 0 and usable >= 0 and is_ghi = 1, usable, null) as ghi,
                ghi / toa_w_m2 as kt,
                ghi * {{ erbs_hourly("kt") }} as dhi,
                {{ has_beam("own.date") }} as has_beam
            from {{ hours }} as own
            inner join
                (
                    select
                        series_id,
                        clear_sky_power::float as clear_sky_power,
                        (variable = 'ghi')::integer as is_ghi
                    from {{ series }}
                ) using (series_id)
        ),
        sums as (
            select
                series_id,
                date,
                {% for kind in ["usable", "unscreened"] %}
                    sum({{ kind }}) as {{ kind }}_total,
                    sum(if(weight > 0, {{ kind }}, 0)) as {{ kind }}_sunlit,
                    sum(if({{ kind }} is null, 0, weight)) as {{ kind }}_weight,
                {% endfor %}
                bool_or(voids_day) as is_void,
                sum(dhi) / nullif(sum(ghi), 0) as diffuse_share,
                sum(if(has_beam, (ghi - dhi) / toa_w_m2, 0))
                * {{ normal_on("date") }}
                / nullif(sum(ghi), 0) as direct_share,
                arg_max(ghi, toa_w_m2) as midday_w_m2
            from weighed
            group by series_id, date
        ),
        covered as (
            select
                *,
                24 * {{ day_shape() }} as day_weight,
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
                            ({{ kind }}_total + {{ kind }}_sunlit * (1 / {{ kind }}_coverage - 1))
                            / 24
                    end as {{ kind }}_mean,
                {% endfor %}
            from sums
            inner join {{ series }} using (series_id)
            inner join {{ site_days }} using (site_id, date)
        )
    select
        site_id,
        series_id,
        date,
        usable_mean as value_w_m2,
        unscreened_mean as unscreened_w_m2,
        usable_coverage as coverage,
        usable_coverage < 1 as is_filled,
        -- The airport model keeps its own rule for gaps.
        if(usable_mean is null and not is_airport_model, usable_total / 24, null)::float
        as good_w_m2,
        diffuse_share::float as diffuse_share,
        direct_share::float as direct_share,
        midday_w_m2::float as midday_w_m2
    from covered
{% endmacro %}

{# A day's mean of `daily_shape`, from its row of `int_site_days`. #}
{% macro day_shape() -%}
    case clear_sky_power when 1 then clear_sky_w_m2 when 0.5 then root_clear_sky else 1 end
{%- endmacro %}

{# A source's own value for a period stands in only where finer data gives none. #}
{% macro finer_or_given(finer, given) %}
    (
        with
            standing_in as (
                select
                    site_id,
                    series_id,
                    date,
                    own.value_w_m2,
                    own.unscreened_w_m2,
                    1::double as coverage,
                    own.is_filled
                from (from {{ finer }} where value_w_m2 is not null) as complete
                right join {{ given }} as own using (site_id, series_id, date)
                where complete.date is null
            )
        select *
        from {{ finer }}
        anti join standing_in using (series_id, date)
        union all by name
        from standing_in
    )
{% endmacro %}
