{#
    Every metric for every match, resolution and subset. Pairs are first gathered into blocks that
    share their subsets, so that each pair is read once however many subsets it is in.
#}
{% macro scores_of(stage) %}
    with
        matches as (
            select matches.*, sites.latitude
            from {{ in_batch("int_" ~ stage ~ "_matches") }} as matches
            inner join {{ ref("int_sites") }} as sites using (site_id)
        ),
        days as (
            select
                days.*,
                coalesce(
                    case
                        when matches.is_airport_model
                        then skies.is_cloudless
                        when matches.variable = 'ghi'
                        then
                            days.reference_w_m2 / nullif(sun.clear_sky_w_m2, 0)
                            >= {{ setting("validation.clear_from") }}
                    end,
                    false
                ) as is_clear_day
            from {{ period_pairs(stage, "days") }} as days
            inner join matches using (match_id, site_id)
            inner join {{ in_batch("int_site_days") }} as sun using (site_id, date)
            left join {{ in_batch("meyers_dale_days") }} as skies using (site_id, date)
        ),
        hours as (
            select
                match_id,
                {{ month_of("date") }} as month,
                is_usable,
                coalesce(unscreened_estimate_w_m2, unscreened_reference_w_m2)
                is not null as is_moved,
                (reference_index >= {{ setting("validation.cloudy_below") }})::tinyint
                + (reference_index >= {{ setting("validation.clear_from") }})::tinyint as sky,
                clear_days.date is not null as is_clear_day,
                {% for name, test in [("morning", "is_morning"), ("evening", "not is_morning")] %}
                    {% set limits = setting("validation." ~ name ~ "_zenith_deg") %}
                    {{ test }}
                    and cos_zenith < {{ cos_of(limits ~ "[1]") }}
                    and cos_zenith > {{ cos_of(limits ~ "[2]") }} as in_{{ name }},
                {% endfor %}
                estimate_w_m2,
                reference_w_m2,
                unscreened_estimate_w_m2,
                unscreened_reference_w_m2
            from {{ pairs_in_the_sun(stage) }}
            left join
                (select match_id, date from days where is_clear_day) as clear_days using (
                    match_id, date
                )
        ),
        hour_blocks as (
            select
                * exclude (
                    estimate_w_m2,
                    reference_w_m2,
                    unscreened_estimate_w_m2,
                    unscreened_reference_w_m2
                ),
                {{ block_sums("estimate_w_m2", "reference_w_m2") }}
            from hours
            group by all
        ),
        periods as (
            select *, 'daily' as resolution
            from days
            union all by name
            select *, 'monthly' as resolution
            from {{ on_shared_days(period_pairs(stage, "months"), "days") }}
        ),
        blocks as (
            select
                match_id,
                'hourly' as resolution,
                month as block,
                if(is_moved, [], ['no_qc']) || if(
                    is_usable,
                    {{ calendar_subsets("month") }} || [
                        if(variable = 'ghi', ['cloudy', 'mixed', 'clear'][sky + 1], null),
                        if(is_clear_day, 'clear_days', null),
                        if(
                            in_morning and {{ northern_month("month(month)") }} between 6 and 9,
                            'summer_mornings',
                            null
                        ),
                        if(in_evening, 'evenings', null)
                    ],
                    []
                ) as subsets,
                columns('^(n_pairs|sum_.*|estimates|truths)$')
            from hour_blocks
            inner join matches using (match_id)
            union all
            select
                match_id,
                'hourly',
                month,
                ['no_qc'],
                {{
                    block_sums(
                        "coalesce(unscreened_estimate_w_m2, estimate_w_m2)",
                        "coalesce(unscreened_reference_w_m2, reference_w_m2)",
                    )
                }}
            from hours
            where is_moved
            group by all
            union all
            select
                match_id,
                resolution,
                {{ block_of() }},
                {{ calendar_subsets("month") }} || [
                    'quarter_' || quarter(month),
                    if(is_clear_day, 'clear_days', null),
                    'week_' || lpad(week::varchar, 2, '0')
                ],
                columns('^(n_pairs|sum_.*|estimates|truths)$')
            from
                (
                    select
                        match_id,
                        resolution,
                        {{ month_of("date") }} as month,
                        is_clear_day,
                        latitude,
                        if(
                            is_airport_model and resolution = 'daily',
                            {{ climatological_week("date") }},
                            null
                        ) as week,
                        {{ block_sums("estimate_w_m2", "reference_w_m2") }}
                    from periods
                    inner join matches using (match_id)
                    where is_usable
                    group by all
                )
            union all
            select
                match_id,
                resolution,
                {{ block_of() }},
                ['no_qc'],
                {{ block_sums("unscreened_estimate_w_m2", "unscreened_reference_w_m2") }}
            from (select *, {{ month_of("date") }} as month from periods)
            group by all
        ),
        {{ metrics_of_blocks() }}
{% endmacro %}
