{# DuckDB cannot tell how large a batch is, so our joins run as written: the large side first. #}
{% macro joins_as_written() -%}
    set disabled_optimizers = 'join_order,build_side_probe_side'
    ;
{%- endmacro %}

{# The setting is the whole database's, so it stays for as long as another model may be running. #}
{% macro joins_as_usual() -%}
    {% if target.threads == 1 %} reset disabled_optimizers{% endif %}
{%- endmacro %}
