{#
    The end of a data test. Each of `relations` is named for the table that it tests, and has a
    column for each rule, which is false where a row breaks it.
#}
{% macro broken_rules(relations) %}
    select *
    from
        (
            {% for relation in relations %}
                select '{{ relation }}' as tested, rule, n_rows
                from
                    (select count_if(not columns(*)) from {{ relation }})
                    unpivot (n_rows for rule in (columns(*))) {{ "union all" if not loop.last }}
            {% endfor %}
        )
    where n_rows > 0
{% endmacro %}

{# These allow for single precision. #}
{% macro is_near(one, other) -%}
    abs(({{ one }}) - ({{ other }})) <= 1e-3 + 1e-4 * abs({{ other }})
{%- endmacro %}

{% macro is_ascending(numbers) -%}
    (
        {% for number in numbers[1:] %}
            {{ numbers[loop.index0] }} <= {{ number }} + 1e-3 + 1e-4 * abs({{ number }})
            {{ "and" if not loop.last }}
        {% endfor %}
    )
{%- endmacro %}

{% macro errors_are_ordered() -%}
    {{ is_ascending(["abs(mbe_w_m2)", "mae_w_m2", "rmse_w_m2"]) }}
{%- endmacro %}

{% macro is_among(relation, key="site_id, product, variable") -%}
    ({{ key }}) in (select ({{ key }}) from {{ relation }})
{%- endmacro %}
