{#
    A refresh works on a copy of the warehouse, so our own tables and views need none of the backup
    and swap with which dbt's `table` and `view` guard their readers, and no transaction.
#}
{% macro replace_relation(kind) %}
    {% set existing = load_cached_relation(this) %}
    {% call statement("main", auto_begin=false) %}
        {% if existing and existing.type != kind %} drop {{ existing.type }} {{ this }}
            ;
        {% endif %}
        {{ joins_as_written() }}
        create or replace {{ kind }} {{ this }} as {{ compiled_code }}
        ;
        {{ joins_as_usual() }}
    {% endcall %}
    {{ return({"relations": [this.incorporate(type=kind)]}) }}
{% endmacro %}

{% materialization replaced_table, adapter = "duckdb" %}
    {{ return(replace_relation("table")) }}
{% endmaterialization %}

{% materialization replaced_view, adapter = "duckdb" %}
    {{ return(replace_relation("view")) }}
{% endmaterialization %}
