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

{# What the fitting functions read of the settings. #}
{% macro fit_options() -%}
    struct_pack(
        min_hours := {{ setting("correction.min_hours") }},
        ridge := {{ setting("correction.ridge") }}::double,
        polynomial_threshold := {{ setting("correction.polynomial_threshold") }}::double,
        surface_bin := {{ setting("validation.surface_bin") }}::double,
        surface_min_hours := {{ setting("validation.surface_min_hours") }},
        physical_dhi := {{ setting("qc.physical_dhi") }}::double[]
    )
{%- endmacro %}

{# One row per series among the `wanted` ids, with its hours as the fitting functions take them. #}
{% macro listed_hours(hours, wanted) -%}
    (
        select series_id, struct_pack(starts := list(start_utc), w_m2 := list(value_w_m2)) as hours
        from {{ hours }}
        where series_id in (from {{ wanted }})
        group by series_id
    )
{%- endmacro %}

{# Likewise one row per (site_id, product) of `products`, with its three `components`. #}
{% macro listed_components(hours, products) -%}
    (
        select
            site_id,
            product,
            struct_pack(
                {% for name in ["ghi", "dni", "dhi"] %}
                    {{ name }} := struct_pack(
                        starts := coalesce(list(start_utc) filter (variable = '{{ name }}'), []),
                        w_m2 := coalesce(list(value_w_m2) filter (variable = '{{ name }}'), [])
                    )
                    {{ "," if not loop.last }}
                {% endfor %}
            ) as components
        from {{ hours }}
        inner join
            (
                select distinct site_id, product, variable, {{ series_id() }} as series_id
                from (select *, unnest(['ghi', 'dni', 'dhi']) as variable from {{ products }})
            ) using (series_id)
        group by site_id, product
    )
{%- endmacro %}

{# Likewise one row per site among the `wanted` rows, with its `sun`. #}
{% macro listed_suns(sunlit_hours, sites, wanted) -%}
    (
        select
            site_id,
            struct_insert(
                lists,
                utc_offset_s := utc_offset_s,
                latitude := latitude,
                clear_transmittance := clear_transmittance
            ) as sun
        from
            (
                select
                    site_key,
                    struct_pack(
                        starts := list(start_utc),
                        toa_w_m2 := list(toa_w_m2),
                        cos_zenith := list(cos_zenith),
                        is_morning := list(is_morning),
                        is_daylight := list(is_daylight),
                        is_pairable := list(is_pairable)
                    ) as lists
                from {{ sunlit_hours }}
                where site_key in (select hash(site_id) from {{ wanted }})
                group by site_key
            )
        inner join {{ sites }} using (site_key)
    )
{%- endmacro %}

{# Whether a list of months' gains in squared error is more than noise. #}
{% macro is_real_gain(gains) -%}
    list_avg({{ gains }}) * sqrt(len({{ gains }})) / greatest(list_stddev_samp({{ gains }}), 1e-9)
    > {{ setting("correction.noise_errors") }}
{%- endmacro %}

{% macro keeps_distribution(ksi, raw_ksi) -%}
    {{ ksi }} <= {{ raw_ksi }} + {{ setting("correction.ksi_slack_w_m2") }}
{%- endmacro %}

{# The season weights of a fit that holds all year. #}
{% macro all_seasons() -%} repeat([1::double], 12) {%- endmacro %}
