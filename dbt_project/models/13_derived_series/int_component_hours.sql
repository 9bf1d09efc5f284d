-- One row per hour of corrected or fused DNI and DHI, closed against that product's GHI.
{{ partitioned_by(ref("int_derived_builds")) }}
with
    splits as (
        select * exclude (scores), hash(site_id, product, 'ghi') as series_id
        from {{ in_batch(ref("int_splits")) }}
    ),
    ghi_hours as (
        {% for name in [
            ref("int_corrected_hours"),
            ref("int_fused_hours"),
            ref("int_rescaled_hours"),
        ] %}
            select *
            from {{ in_batch(name, "site_key") }}
            where
                is_usable and series_id in (select series_id from splits)
                {{ "union all by name" if not loop.last }}
        {% endfor %}
    ),
    wanted as (select site_id, unnest(inputs) as product from splits),
    estimates as (
        select
            own.series_id,
            list(components order by list_position(inputs, listed.product)) as estimates
        from {{ listed_components(ref("int_fit_hours"), "wanted") }} as listed
        inner join splits as own on listed.site_id = own.site_id and listed.product in inputs
        group by all
    ),
    suns as {{ listed_suns(ref("int_sunlit_hours"), ref("int_sites"), "splits") }},
    plans as materialized(
        from {{ listed_hours("ghi_hours", "(select series_id from splits)") }}
        inner join splits using (series_id)
        inner join estimates using (series_id)
        inner join suns using (site_id)
    ),
    corrected as materialized(
        select
            site_id,
            product,
            members[1] as member,
            split_corrected(
                method,
                parameters,
                season_weights,
                sun,
                hours,
                estimates,
                estimates,
                {{ fit_options() }}
            ) as parts
        from plans
        where derivation = 'corrected'
    ),
    -- Where the joint fit does not reach, `fused` starts from the corrected products.
    origins as (
        select series_id, list(parts order by list_position(members, member)) as origins
        from corrected
        inner join splits on corrected.site_id = splits.site_id and member in members
        where derivation = 'fused'
        group by all
    ),
    results as materialized(
        select site_id, product, parts
        from corrected
        union all
        select
            site_id,
            product,
            split_corrected(
                method,
                parameters,
                season_weights,
                sun,
                hours,
                origins,
                estimates,
                {{ fit_options() }}
            )
        from plans
        inner join origins using (series_id)
    ),
    components as (
        {% for name in ["dni", "dhi"] %}
            select
                hash(site_id, product, 'ghi') as series_id,
                hash(site_id, product, '{{ name }}') as component_id,
                unnest(parts.{{ name }}.starts) as start_utc,
                unnest(parts.{{ name }}.w_m2) as component_w_m2
            from results {{ "union all" if not loop.last }}
        {% endfor %}
    )
select ghi_hours.* replace (component_id as series_id, round(component_w_m2, 2) as value_w_m2)
from components
inner join ghi_hours using (series_id, start_utc)
order by site_key, component_id, start_utc
