-- One row per hour of fused GHI: the joint fit's, or else the best corrected product's.
{{ partitioned_by(ref("int_derived_builds")) }}
with
    adapted as (from {{ in_batch(ref("int_adapted_series")) }} where variable = 'ghi'),
    fusions as (
        select
            site_id,
            series_id as fused_id,
            members,
            inputs,
            adapted.parameters,
            adapted.season_weights
        from adapted
        inner join {{ ref("int_fusions") }} using (site_id)
        where derivation = 'fused'
    ),
    members as (
        select
            site_id,
            fused_id,
            list_position(members, source_product) as place,
            list_position(inputs, source_product) as input_place,
            source_id as series_id,
            series_id as corrected_id
        from adapted
        inner join fusions using (site_id)
        where derivation = 'corrected' and source_product in members
    ),
    wanted as (select series_id from members where input_place is not null),
    estimates as (
        select site_id, list(hours order by input_place) as estimates
        from {{ listed_hours(ref("int_fit_hours"), "wanted") }}
        inner join members using (series_id)
        group by site_id
    ),
    suns as {{ listed_suns(ref("int_sunlit_hours"), ref("int_sites"), "fusions") }},
    fused as materialized(
        select fused_id, fuse_hours(parameters, season_weights, sun, estimates) as hours
        from estimates
        inner join fusions using (site_id)
        inner join suns using (site_id)
    ),
    joint as (
        select
            fused_id as series_id,
            unnest(hours.starts) as start_utc,
            unnest(hours.w_m2) as joint_w_m2
        from fused
    ),
    fallbacks as (
        select hours.* replace (fused_id as series_id)
        from {{ in_batch(ref("int_corrected_hours"), "site_key") }} as hours
        inner join members on hours.series_id = corrected_id
        qualify
            row_number() over (partition by fused_id, start_utc order by not is_usable, place) = 1
    )
select fallbacks.* replace (coalesce(joint_w_m2, value_w_m2) as value_w_m2)
from fallbacks
left join joint using (series_id, start_utc)
order by site_key, start_utc
