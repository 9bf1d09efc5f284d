-- The rows of `validation` for derived series, which this model adds to that table.
{{ partitioned_by("int_derived_builds") }}
{{ config(post_hook=["{{ drop_derived_scores() }}", "{{ add_derived_scores() }}"]) }}
-- depends_on: {{ ref('validation') }}
{{ scores_of("derived") }}
