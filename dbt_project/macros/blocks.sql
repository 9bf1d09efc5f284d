{# One block of pairs: its sums, and its values for the distances between distributions. #}
{% macro block_sums(estimate, reference) -%}
    {{ error_sums(estimate, reference) ~ ", list(%s) as estimates, list(%s) as truths" % (estimate, reference) }}
{%- endmacro %}

{% macro calendar_subsets(month) -%}
    ['all', {{ season("month(" ~ month ~ ")") }}, year({{ month }})::varchar]
{%- endmacro %}

{# Errors are taken as related within a block, and unrelated between blocks. #}
{% macro block_of() -%}
    if(resolution = 'monthly', date_trunc('quarter', month)::date, month)
{%- endmacro %}

{% macro drop_derived_scores() %}
    delete from {{ ref("validation") }}
    where (site_id, product) not in (select (site_id, product) from internal.int_source_series)
{% endmacro %}

{% macro add_derived_scores() %}
    insert into {{ ref("validation") }} select * from {{ this }}
{% endmacro %}
