with
    validation as (
        select
            {{ errors_are_ordered() }} as errors_are_ordered,
            {{ is_near("mbe_pct * reference_mean_w_m2 / 100", "mbe_w_m2") }}
            as percent_is_of_the_reference,
            {{ is_ascending(["mbe_low_w_m2", "mbe_w_m2", "mbe_high_w_m2"]) }}
            as bias_is_in_its_interval,
            {{ is_ascending(["abs(r)", 1]) }} as correlation_is_within_one
        from {{ just_built(ref("validation")) }}
    )
    {{ broken_rules(["validation"]) }}
