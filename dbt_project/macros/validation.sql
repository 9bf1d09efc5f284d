{# Each estimate with the ground series at its own site; an airport model with none, the nearest. #}
{% macro matches_of(stage) %}
    with
        estimates as (
            select * from {{ in_batch("int_" ~ stage ~ "_series") }} where kind != 'ground'
        ),
        candidates as (
            select
                hash(estimates.series_id, ground.series_id) as match_id,
                estimates.site_id,
                estimates.product,
                estimates.variable,
                estimates.series_id,
                estimates.is_airport_model,
                ground.site_id as reference_site_id,
                ground.product as reference,
                ground.series_id as reference_id,
                places.distance_km,
                estimates.fit_reference_id is not distinct from ground.series_id as is_in_sample
            from estimates
            inner join
                {{ ref("int_site_links") }} as places
                on estimates.site_id = places.site_id
                and (
                    places.purpose = 'self'
                    or (places.purpose = 'pyranometer' and estimates.is_airport_model)
                )
            inner join
                {{ ref("int_sampled_series") }} as ground
                on places.linked_site_id = ground.site_id
                and estimates.variable = ground.variable
            where
                ground.kind = 'ground'
                -- A typical year's measured hours are part of that same year.
                and not (
                    ground.is_typical_year
                    and estimates.is_typical_year
                    and not estimates.is_airport_model
                )
        )
    select *
    from candidates
{% endmacro %}

{# The hours of each match in which the sun is high enough at both ends. #}
{% macro pairs_of(stage) %}
    with
        matches as (select * from {{ in_batch("int_" ~ stage ~ "_matches") }}),
        estimates as (
            select
                matches.site_id,
                matches.match_id,
                matches.reference_id,
                hours.start_utc,
                hours.value_w_m2,
                hours.{{ "value" if stage == "derived" else "unscreened" }}_w_m2 as unscreened_w_m2,
                hours.is_usable
            from {{ in_batch("int_" ~ stage ~ "_hours") }} as hours
            inner join matches using (series_id)
            semi join
                (from {{ in_batch("int_site_hours") }} where is_pairable) as sun
                on hours.site_id = sun.site_id
                and hours.start_utc = sun.start_utc
            where hours.value_w_m2 is not null
        ),
        ground as (
            select *
            from {{ ref("int_hours_screened") }}
            where
                site_id in (select reference_site_id from matches)
                and series_id in (select reference_id from matches)
        )
    select
        estimates.site_id,
        estimates.match_id,
        estimates.start_utc,
        estimates.value_w_m2 as estimate_w_m2,
        ground.value_w_m2 as reference_w_m2,
        estimates.is_usable and ground.is_usable as is_usable,
        -- QC moves an hour's mean only when it drops a few of its samples.
        nullif(estimates.unscreened_w_m2, estimates.value_w_m2) as unscreened_estimate_w_m2,
        nullif(ground.unscreened_w_m2, ground.value_w_m2) as unscreened_reference_w_m2
    from estimates
    inner join
        ground
        on estimates.reference_id = ground.series_id
        and estimates.start_utc = ground.start_utc
{% endmacro %}

{# Pairs with their sun, the ground's clear-sky index and the error. #}
{% macro pairs_in_the_sun(stage) -%}
    (
        select
            *,
            estimate_w_m2 - reference_w_m2 as error_w_m2,
            reference_w_m2 / clear_sky_w_m2 as reference_index,
            {{ signed_cos_zenith() }} as signed_cos_zenith
        from {{ in_batch("int_" ~ stage ~ "_pairs") }}
        inner join
            (from {{ in_batch("int_site_hours") }} where is_pairable) using (site_id, start_utc)
    )
{%- endmacro %}

{# Negative before solar noon. #}
{% macro signed_cos_zenith() -%}
    case when is_morning then - cos_zenith else cos_zenith end::double
{%- endmacro %}

{# The days or months of each match that both series have. #}
{% macro period_pairs(stage, periods) -%}
    (
        select
            matches.site_id,
            matches.match_id,
            estimates.date,
            estimates.value_w_m2 as estimate_w_m2,
            ground.value_w_m2 as reference_w_m2,
            estimates.value_w_m2 + ground.value_w_m2 is not null as is_usable,
            estimates.unscreened_w_m2 as unscreened_estimate_w_m2,
            ground.unscreened_w_m2 as unscreened_reference_w_m2
        from {{ in_batch("int_" ~ stage ~ "_matches") }} as matches
        inner join {{ in_batch("int_" ~ stage ~ "_" ~ periods) }} as estimates using (series_id)
        inner join
            {{ ref("int_source_" ~ periods) }} as ground
            on matches.reference_id = ground.series_id
            and estimates.date = ground.date
        where estimates.unscreened_w_m2 + ground.unscreened_w_m2 is not null
    )
{%- endmacro %}

{#
    Pairs of `months` as means of the `days` that both series have. A month that a source gives as
    such has no days to share, and stays whole.
#}
{% macro on_shared_days(months, days) -%}
    (
        select
            months.* replace (
                {% for side in ["estimate", "reference"] %}
                    coalesce(shared.{{ side }}_w_m2, months.{{ side }}_w_m2) as {{ side }}_w_m2,
                    coalesce(
                        shared.unscreened_{{ side }}_w_m2, months.unscreened_{{ side }}_w_m2
                    ) as unscreened_{{ side }}_w_m2 {{ "," if loop.first }}
                {% endfor %}
            )
        from {{ months }} as months
        left join
            (
                select
                    match_id,
                    {{ month_of("date") }} as month,
                    {% for side in ["estimate", "reference"] %}
                        if(
                            count(*) filter (is_usable) >= 14,
                            avg({{ side }}_w_m2) filter (is_usable),
                            null
                        ) as {{ side }}_w_m2,
                        avg(unscreened_{{ side }}_w_m2) as unscreened_{{ side }}_w_m2,
                    {% endfor %}
                from {{ days }}
                group by all
                having count(*) >= 14
            ) as shared
            on months.match_id = shared.match_id
            and months.date = shared.month
    )
{%- endmacro %}

{# Whether a row's ground series is among the `faults`. #}
{% macro is_faulty(faults, site_id="reference_site_id", product="reference") -%}
    (
        ({{ site_id }}, {{ product }})
        in (select (faults.site_id, faults.product) from {{ faults }} as faults)
    )
{%- endmacro %}
