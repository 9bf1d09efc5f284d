{# The number of a value's bin on the error surface, and the middle of that bin. #}
{% macro bin_of(value) -%}
    floor({{ value }} / {{ setting("validation.surface_bin") }})
{%- endmacro %}

{% macro middle_of(bin) -%}
    round(({{ bin }} + 0.5) * {{ setting("validation.surface_bin") }}, 6)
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

{# They are aggregates of those sums, unless `summed` is empty. #}
{% macro error_metrics(summed="sum") -%}
    {{ summed }} (n_pairs)::bigint as n,
    {{ summed }} (sum_reference) / n as reference_mean_w_m2,
    {{ summed }} (sum_error) / n as mbe_w_m2,
    {{ summed }} (sum_absolute_error) / n as mae_w_m2,
    sqrt({{ summed }} (sum_squared_error) / n) as rmse_w_m2,
    {% for metric in ["mbe", "mae", "rmse"] %}
        {{ percent(metric ~ "_w_m2", "reference_mean_w_m2") }}
        as {{ metric }}_pct {{ "," if not loop.last }}
    {% endfor %}
{%- endmacro %}

{# For `pairs` of (keys, estimate, truth): the errors, the correlation, and the spread of each side. #}
{% macro scores_of(pairs, keys) %}
    select
        {{ keys }},
        {{ error_metrics(summed="") }},
        r,
        sd_w_m2,
        reference_sd_w_m2,
        difference_sd_w_m2
    from
        (
            select
                {{ keys }},
                {{ error_sums("estimate", "truth") }},
                nullif(corr(estimate, truth), 'nan') as r,
                stddev_samp(estimate) as sd_w_m2,
                stddev_samp(truth) as reference_sd_w_m2,
                stddev_samp(estimate - truth) as difference_sd_w_m2
            from {{ pairs }}
            group by all
        )

{% endmacro %}
