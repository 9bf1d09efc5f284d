-- The rows of `validation` for derived series, which this model adds to that table.
{{ partitioned_by("int_derived_builds") }}
{{
    config(
        post_hook=[
            "delete from main.validation where (site_id, product) not in "
            ~ "(select (site_id, product) from internal.int_source_series)",
            "insert into main.validation select * from {{ this }}",
        ]
    )
}}
-- depends_on: {{ ref('validation') }}
{{ scores_of("derived") }}
