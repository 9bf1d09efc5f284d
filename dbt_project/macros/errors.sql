{# The middle of a bin of the error surface. #}
{% macro binned(value) -%}
    round(
        (floor({{ value }} / {{ setting("validation.surface_bin") }}) + 0.5)
        * {{ setting("validation.surface_bin") }},
        6
    )
{%- endmacro %}

{% macro percent(part, whole) -%} 100 * ({{ part }}) / nullif({{ whole }}, 0) {%- endmacro %}

{# Additive sums of a set of pairs, from which `error_metrics` follow. #}
{% macro error_sums(estimate, reference) -%}
    count(*) as n_pairs,
    sum({{ reference }}) as sum_reference,
    sum({{ estimate }} - {{ reference }}) as sum_error,
    sum(abs({{ estimate }} - {{ reference }})) as sum_absolute_error,
    sum(
        ({{ estimate }} - {{ reference }}) * ({{ estimate }} - {{ reference }})
    ) as sum_squared_error
{%- endmacro %}

{% macro error_metrics() -%}
    sum(n_pairs)::bigint as n,
    sum(sum_reference) / n as reference_mean_w_m2,
    sum(sum_error) / n as mbe_w_m2,
    sum(sum_absolute_error) / n as mae_w_m2,
    sqrt(sum(sum_squared_error) / n) as rmse_w_m2,
    {% for metric in ["mbe", "mae", "rmse"] %}
        {{ percent(metric ~ "_w_m2", "reference_mean_w_m2") }}
        as {{ metric }}_pct {{ "," if not loop.last }}
    {% endfor %}
{%- endmacro %}

{# The sums behind hour-by-month error. #}
{% macro hour_month_errors_of(stage) %}
    select
        site_id,
        match_id,
        month(date) as month,
        hour,
        {{ error_sums("estimate_w_m2", "reference_w_m2") }}
    from {{ pairs_in_the_sun(stage) }}
    where is_usable
    group by all
{% endmacro %}
