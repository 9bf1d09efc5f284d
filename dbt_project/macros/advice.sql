{# A rule for a site's `adjust` or `exclude`, as TOML. A NULL date is left out. #}
{% macro toml_rule(product, from_date, to_date, keys) -%}
    '{ ' || concat_ws(
        ', ',
        'product = ' || to_json({{ product }})::varchar,
        'from = ' || {{ from_date }},
        'to = ' || {{ to_date }},
        {{ keys }}
    )
    || ' }'
{%- endmacro %}

{# An aggregate: the line that sets a group's rules, in order, under its site. #}
{% macro toml_rules(site_id, key, rule, order) -%}
    format(
        'Under [sites.{}]: {{ key }} = [{}]',
        {{ toml_key(site_id) }},
        string_agg({{ rule }}, ', ' order by {{ order }})
    )
{%- endmacro %}

{# An aggregate: a group's first periods in words, and how many more there are. #}
{% macro periods_in_words(from_date, to_date) -%}
    array_to_string(
        list(
            if(
                {{ from_date }} = {{ to_date }},
                'on ' || {{ from_date }},
                'from ' || {{ from_date }} || ' to ' || {{ to_date }}
            )
            order by {{ from_date }}
        )[:5],
        ', '
    )
    || if(count(*) > 5, format(' and in {} more periods', count(*) - 5), '')
{%- endmacro %}
