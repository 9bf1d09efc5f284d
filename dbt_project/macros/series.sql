{# Large tables carry this number in place of a series' three names. #}
{% macro series_id(product="product") -%} hash(site_id, {{ product }}, variable) {%- endmacro %}

{# The columns of the seed `variables` that every table of series carries. #}
{% macro nature() -%}
    quantity, is_sunlight, is_horizontal, clear_sky_power, is_component, has_clear_sky_index
{%- endmacro %}

{# The name under which the seed `variables` lists a variable: all planes share one row. #}
{% macro listed_as(variable) -%}
    regexp_replace({{ variable }}, '^gti_.*', 'gti_<plane>')
{%- endmacro %}

{# The product's name that a `derivation` makes of `product`. #}
{% macro derived_name(derivations, derivation, product="product") -%}
    format(
        (select name_pattern from {{ derivations }} where derivation = '{{ derivation }}'),
        {{ product }}
    )
{%- endmacro %}

{# The batch's rows of `int_source_hours` that come from samples. #}
{% macro sampled_hours(source_hours) -%}
    (from {{ in_batch(source_hours, "site_key") }} where not is_modelled)
{%- endmacro %}

{# The batch's rows of several tables of hours. #}
{% macro united_hours(tables) -%}
    (
        {% for hours in tables %}
            select
                site_key,
                series_id,
                start_utc,
                date,
                value_w_m2,
                is_usable,
                is_interpolated,
                voids_day
            from {{ in_batch(hours, "site_key") }} {{ "union all" if not loop.last }}
        {% endfor %}
    )
{%- endmacro %}

{# An aggregate for each of the `variables`: its value among a group's rows. #}
{% macro side_by_side(variables, value="value_w_m2", prefix="") -%}
    {% for name in variables %}
        max({{ value }}) filter (
            variable = '{{ name }}'
        ) as {{ prefix ~ name }} {{ "," if not loop.last }}
    {% endfor %}
{%- endmacro %}

{# Sunshine duration passes through the same models, but no column in W/m2 may publish its hours. #}
{% macro irradiance(value) -%} case when variable != 'sunshine' then {{ value }} end {%- endmacro %}

{% macro sunshine_hours(value) -%}
    case when variable = 'sunshine' then {{ value }} end
{%- endmacro %}
