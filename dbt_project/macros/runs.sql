{#
    Numbers the runs among `rows`, for each `by` and along `order`. A run ends where `order` moves by
    more than `gap`, or where `ends` holds; that may look back with `lag(...) over previous`.
#}
{% macro numbered_runs(rows, by, order, gap=none, ends="false") -%}
    (
        select *, sum(is_new::integer) over (partition by {{ by }} order by {{ order }}) as run
        from
            (
                select
                    *,
                    (
                        {% if gap %}
                            {{ order }} - lag({{ order }}) over previous > {{ gap }} or
                        {% endif %} {{ ends }}
                    )
                    is true as is_new
                from {{ rows }}
                window previous as (partition by {{ by }} order by {{ order }})
            )
    )
{%- endmacro %}
