{# Deletes the partitions whose key has changed, and builds them again in batches. #}
{% materialization by_partition, adapter = "duckdb" %}
    {% set keys = "internal." ~ model.refs[0].name %}
    {% set is_ours = "model = '" ~ this.identifier ~ "'" %}
    {% set meta = config.get("meta") %}
    {% set scale = {"hours": 1, "sums": 4, "days": 10}[meta["reads"]] %}
    {% set has_work = "partition_id in (select site_id from " ~ ref(model.refs[1].name) ~ " where " ~ meta["only_where"] ~ ")" if meta["only_where"] else "true" %}
    {#- A worker builds only the partitions that it was given. #}
    {% set is_assigned = "(partition_id in (from internal.assigned) or not exists (from internal.assigned))" %}
    {% set plan %}
        {% if not load_cached_relation(this) %}
            delete from internal.partitions where {{ is_ours }};
        {% elif should_full_refresh() %}
            -- What is new came from a worker, within this same refresh.
            delete from internal.partitions where {{ is_ours }} and not is_new;
        {% endif %}
        with
            built as (select partition_id, build_key from internal.partitions where {{ is_ours }}),
            stale as (
                select partition_id, n_rows, sum(n_rows) over by_place - n_rows as n_before
                from {{ keys }}
                anti join built using (partition_id, build_key)
                where {{ is_assigned }} and {{ has_work }}
                -- Large tables are stored in this order, so that a batch is one range of them.
                window by_place as (order by {{ "partition_id" if "grid" in keys else "hash(partition_id)" }})
            ),
            batches as (
                select hex(to_json(list(partition_id))::varchar) as members
                from stale
                group by n_before::bigint // ({{ scale }} * {{ setting("engine.batch_rows") }}::bigint)
                order by min(n_before)
            )
        select
            (select string_agg(members, ' ') from batches),
            (select count(*) from built),
            (select count(*) from built semi join {{ keys }} using (partition_id, build_key))
    {% endset %}
    {% set listed, n_built, n_kept = run_query(plan).rows[0] %}
    {% set batches = listed.split(" ") if listed else [] %}
    {% set layout = ordered_layout(compiled_code) if meta["is_ordered"] and batches[1:] and not n_kept else none %}
    {% set column = partition_column(this) if n_kept and n_built > n_kept else none %}
    {% call statement("main", auto_begin=false) %}
        delete from internal.partitions
        where {{ is_ours }} and (partition_id, build_key) not in (select (partition_id, build_key) from {{ keys }});
        {% if column %}
            delete from {{ this }}
            where {{ column }} not in (
                select {{ "hash(partition_id)" if column == "site_key" else "partition_id" }}
                from internal.partitions where {{ is_ours }}
            );
        {% endif %}
        {% if meta["only_where"] %}
            insert into internal.partitions
            select '{{ this.identifier }}', partition_id, build_key, true
            from {{ keys }}
            anti join (from internal.partitions where {{ is_ours }}) using (partition_id)
            where {{ is_assigned }} and not {{ has_work }};
        {% endif %}
        {% if layout %} create or replace table {{ this }} ({{ layout }});
        {% elif not (batches or n_kept) %} create or replace table {{ this }} as from ({{ compiled_code }}
            ) limit 0;
        {% endif %}
        {{ joins_as_written() }}
        set session preserve_insertion_order = false;
        {% for batch in batches %}
            {#- Users' names travel as hexadecimal JSON, so that they never become SQL. #}
            set variable batch = decode(unhex('{{ batch }}'))::json::varchar[];
            set variable site_keys = [hash(id) for id in getvariable('batch')];
            set variable is_whole_range = (
                select count(*) = len(getvariable('batch')) from {{ keys }}
                where hash(partition_id) between list_min(getvariable('site_keys')) and list_max(getvariable('site_keys'))
            );
            {% if loop.first and not (n_kept or layout) %} create or replace table {{ this }} as
            {% else %} insert into {{ this }}
            {% endif %}
            {{ compiled_code }}
            ;
            insert into internal.partitions
            select '{{ this.identifier }}', partition_id, build_key, true from {{ in_batch(keys, "partition_id") }};
        {% endfor %}
        reset variable batch;
        reset variable site_keys;
        reset variable is_whole_range;
        reset session preserve_insertion_order;
        {{ joins_as_usual() }}
    {% endcall %}
    {{ return({"relations": [this.incorporate(type="table")]}) }}
{% endmaterialization %}

{% macro partition_column(relation) %}
    {% set names = adapter.get_columns_in_relation(relation) | map(attribute="name") | list %}
    {{ return(["partition_id", "site_id", "site_key"] | select("in", names) | first) }}
{% endmacro %}

{# Columns for rows in order of series and time. Trying each compression would be half the cost of writing them. #}
{% macro ordered_layout(query) %}
    {% set methods = {"UBIGINT": "rle", "BOOLEAN": "rle", "SMALLINT": "rle", "DATE": "rle", "TIMESTAMP": "bitpacking"} %}
    {% set columns = [] %}
    {% for row in run_query("describe " ~ query).rows %}
        {% do columns.append(adapter.quote(row[0]) ~ " " ~ row[1] ~ (" using compression " ~ methods[row[1]] if row[1] in methods else "")) %}
    {% endfor %}
    {{ return(columns | join(", ")) }}
{% endmacro %}
