{# For rows of (keys, estimate, truth): the errors, the correlation, and the spread of each side and of their difference. #}
{% macro splice_scores_of(pairs, keys) %}
    select {{ keys }}, {{ error_metrics() }}, r, sd_w_m2, reference_sd_w_m2, difference_sd_w_m2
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
    group by {{ keys }}, r, sd_w_m2, reference_sd_w_m2, difference_sd_w_m2
{% endmacro %}
