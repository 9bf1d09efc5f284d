{# A setting such as "qc.run_hours". It is bound as a value, so it never becomes SQL. #}
{% macro setting(path) -%} (getvariable('settings')).{{ path }} {%- endmacro %}

{# The entries of a list in the settings, such as "splices", with the given fields and types. #}
{% macro listed_settings(settings, name, fields) -%}
    (
        select unnest(from_json(document -> '{{ name }}', '{{ tojson([fields]) }}'), max_depth := 2)
        from {{ settings }}
    )
{%- endmacro %}

{# A site's id as a key of sunhouse.toml, in quotes if it needs them. #}
{% macro toml_key(name) -%}
    if(regexp_full_match({{ name }}, '[A-Za-z0-9_-]+'), {{ name }}, to_json({{ name }})::varchar)
{%- endmacro %}
