{# One block of pairs: its sums, and its values for the distances between distributions. #}
{% macro block_sums(estimate, reference) -%}
    {{ error_sums(estimate, reference) }},
    list({{ estimate }}) as estimates,
    list({{ reference }}) as truths
{%- endmacro %}

{% macro calendar_subsets(month) -%}
    list_value('all', {{ season("month(" ~ month ~ ")") }}, year({{ month }})::varchar)
{%- endmacro %}

{# Errors are taken as related within a block, and unrelated between blocks. #}
{% macro block_of() -%}
    if(resolution = 'monthly', date_trunc('quarter', month)::date, month)
{%- endmacro %}
