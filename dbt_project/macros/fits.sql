{# `left_out` of a fit on everything. #}
{% macro no_fold() -%} -1 {%- endmacro %}

{#
    Folds for rows of (match_id, month): years, or else blocks of months where fewer than two
    years each hold six months.
#}
{% macro folds_of(months) -%}
    (
        select
            match_id,
            month,
            if(
                count(distinct year(month)) filter (n_in_year >= 6) over (partition by match_id)
                >= 2,
                'year',
                'block'
            ) as holdout,
            if(
                holdout = 'year', year(month), ntile(6) over (partition by match_id order by month)
            ) as fold
        from
            (
                select *, count(*) over (partition by match_id, year(month)) as n_in_year
                from (select distinct match_id, month from {{ months }})
            )
    )
{%- endmacro %}

{# For rows of (keys, fold): each fold as `left_out` with the folds that remain, and all of them. #}
{% macro training_folds(folds, keys) -%}
    (
        select *
        from {{ folds }}
        inner join
            (
                select {{ keys }}, fold as left_out
                from {{ folds }}
                union
                select {{ keys }}, {{ no_fold() }}
                from {{ folds }}
            ) using ({{ keys }})
        where fold != left_out
    )
{%- endmacro %}

{# The parameters of a polynomial for each group of bins (keys, x, y, n_pairs and sums). #}
{% macro polynomials_of(bins, keys) -%}
    (
        select
            {{ keys }},
            flatten(list(coefficients order by is_afternoon))
            || [{{ setting("correction.polynomial_threshold") }}::double] as parameters
        from
            (
                select
                    {{ keys }},
                    x > 0 as is_afternoon,
                    fit_bias_surface(
                        list(x order by x, y),
                        list(y order by x, y),
                        list(sum_error / sum_reference order by x, y)
                    ) as coefficients
                from {{ bins }}
                where n_pairs >= {{ setting("validation.surface_min_hours") }} and sum_reference > 0
                group by {{ keys }}, is_afternoon
            )
        group by all
        having count(coefficients) = 2
    )
{%- endmacro %}

{# Monthly sums of error for rows of `int_fit_samples` that carry a method and its parameters. #}
{% macro fit_errors(trials) -%}
    (
        select site_id, match_id, method, holdout, month, {{ error_sums("estimate", "truth") }}
        from
            (
                select
                    site_id,
                    match_id,
                    method,
                    holdout,
                    unnest(scored_months) as month,
                    unnest(truths) as truth,
                    unnest(
                        apply_correction(method, parameters, hours, estimates, clear_skies, xs)
                    ) as estimate
                from {{ trials }}
            )
        where month is not null
        group by all
    )
{%- endmacro %}

{# How many standard errors, across blocks, a method's squared error lies under the raw one. #}
{% macro gain_in_errors(gain) -%}
    avg({{ gain }}) * sqrt(count(*)) / greatest(stddev_samp({{ gain }}), 1e-9)
{%- endmacro %}

{# The most that an estimate may be: the top of the atmosphere, or BSRN's limit for DNI and hourly DHI. #}
{% macro physical_ceiling(is_hour) -%}
    case
        when variable like 'lwd%'
        then {{ setting("qc.physical_lwd") }} [4]
        when toa_w_m2 = 0
        then 0
        when variable = 'dni' or ({{ is_hour }} and variable = 'dhi')
        then {{ bsrn_ceiling("physical", normal_on("date")) }}
        else toa_w_m2
    end
{%- endmacro %}

{# Extraterrestrial normal irradiance within 0.2%, where no ephemeris is at hand. #}
{% macro normal_on(date) -%}
    (1366.1 * (1 + 0.0334 * cos(2 * pi() * (dayofyear({{ date }}) - 3) / 365.25)))
{%- endmacro %}
