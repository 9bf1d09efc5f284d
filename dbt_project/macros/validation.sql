{# Each of the `estimates` with those of the `references` that can judge it. #}
{% macro matches_of(estimates, references) %}
    select
        hash(series_id, reference_id) as match_id,
        site_id,
        site_key,
        product,
        variable,
        series_id,
        is_airport_model,
        reference_site_id,
        reference_site_key,
        reference,
        reference_id,
        distance_km,
        fit_reference_id is not distinct from reference_id as is_in_sample
    from {{ estimates }}
    inner join {{ references }} using (site_id, variable)
    -- A typical year's measured hours are part of that same year.
    where is_airport_model or not (is_neighbour or (is_typical_reference and is_typical_year))
{% endmacro %}

{# The days or months of each of the `matches` that both series have. #}
{% macro period_pairs(matches, estimates, ground) -%}
    (
        select
            matched.site_id,
            matched.match_id,
            own.date,
            own.value_w_m2 as estimate_w_m2,
            measured.value_w_m2 as reference_w_m2,
            own.value_w_m2 + measured.value_w_m2 is not null as is_usable,
            own.unscreened_w_m2 as unscreened_estimate_w_m2,
            measured.unscreened_w_m2 as unscreened_reference_w_m2
        from {{ estimates }} as own
        inner join {{ matches }} as matched using (series_id)
        inner join
            (
                from {{ ground }} where series_id in (select reference_id from {{ matches }})
            ) as measured
            on matched.reference_id = measured.series_id
            and own.date = measured.date
        where own.unscreened_w_m2 + measured.unscreened_w_m2 is not null
    )
{%- endmacro %}

{# Negative before solar noon. #}
{% macro signed_cos_zenith() -%}
    case when is_morning then - cos_zenith else cos_zenith end::double
{%- endmacro %}

{# The subsets that a pair is in by its date alone, where `latitude` is in scope. #}
{% macro calendar_subsets(month) -%}
    list_value('all', {{ season("month(" ~ month ~ ")") }}, year({{ month }})::varchar)
{%- endmacro %}

{# Whether a row's ground series is among the `faults`. #}
{% macro is_faulty(faults, site_id="reference_site_id", product="reference") -%}
    (
        ({{ site_id }}, {{ product }})
        in (select (faults.site_id, faults.product) from {{ faults }} as faults)
    )
{%- endmacro %}

{# Whether it is among them with no sound period left to learn from. #}
{% macro is_unsound(faults, site_id="reference_site_id") -%}
    {{ is_faulty("(from " ~ faults ~ " where is_throughout)", site_id) }}
{%- endmacro %}

{# A row of `sensor_faults`, in words that follow its product's name. #}
{% macro sensor_fault_in_words() -%}
    format(
        '{} {:.0f}%{} from {} to {}',
        if(kind = 'drift', if(size_pct < 0, 'drifts down by', 'drifts up by'), 'reads'),
        abs(size_pct),
        if(kind = 'drift', ' a year', if(size_pct < 0, ' low', ' high')),
        strftime(from_date, '%B %Y'),
        strftime(to_date, '%B %Y')
    )
{%- endmacro %}
