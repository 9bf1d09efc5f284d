{# A refresh works on a copy, so a model is simply replaced: no backup, no swap. #}
{% macro replace_relation(kind) %}
    {% set existing = load_cached_relation(this) %}
    {% call statement("main") %}
        {% if existing and existing.type != kind %} drop {{ existing.type }} {{ this }}
            ;
        {% endif %}
        create or replace {{ kind }} {{ this }} as
        {# A view that named its database would break when the file is attached under another name. #}
        {{ compiled_code | replace('"' ~ this.database ~ '".', "") }}
    {% endcall %}
    {{ run_hooks(post_hooks) }}
    {% do adapter.commit() %}
    {{ return({"relations": [this.incorporate(type=kind)]}) }}
{% endmacro %}

{% materialization table, adapter = "duckdb" %}
    {{ run_hooks(pre_hooks) }} {{ return(replace_relation("table")) }}
{% endmaterialization %}

{% materialization view, adapter = "duckdb" %}
    {{ run_hooks(pre_hooks) }} {{ return(replace_relation("view")) }}
{% endmaterialization %}

{% macro generate_schema_name(custom_schema_name, node) -%}
    {{ custom_schema_name or target.schema }}
{%- endmacro %}
