-- One row per GHI estimate, with the method that makes `<product>_corrected` and why, or why there
-- is none.
with
    estimates as (
        select
            series.*,
            sites.is_coastal,
            product = 'suny'
            and latitude between 32.5 and 42
            and longitude between -124.5 and -114 as is_published_for
        from {{ ref("int_sampled_series") }} as series
        inner join {{ ref("int_sites") }} as sites using (site_id)
        where kind != 'ground' and variable = 'ghi'
    ),
    matches as (select * from {{ ref("int_fitted_matches") }} where is_primary),
    candidates as (
        select
            series_id,
            match_id,
            method,
            fault,
            sum_squared_error as error,
            {{ is_real_gain("monthly_gains") }}
            and (method != 'published' or is_published_for) as is_closer,
            max(ksi_w_m2) filter (method = 'none') over (partition by match_id) as raw_ksi_w_m2,
            ksi_w_m2
        from (from {{ ref("int_fits") }} where holdout != 'none')
        inner join matches using (match_id)
        inner join estimates using (series_id)
    ),
    own as (
        select
            series_id,
            method,
            parameters,
            season_weights,
            series_id in (select series_id from candidates where is_closer) as has_closer
        from candidates
        inner join
            (from {{ ref("int_fits") }} where holdout = 'none') as fits using (match_id, method)
        where
            case
                when {{ setting("correction.method") }} = 'auto'
                then
                    method = 'none'
                    or (
                        is_closer
                        and {{ keeps_distribution("candidates.ksi_w_m2", "raw_ksi_w_m2") }}
                        and fault is null
                    )
                when
                    fault is not null
                    and {{ setting("correction.method") }} not in ('pooled', 'published')
                then method = 'none'
                else method = {{ setting("correction.method") }}
            end
        qualify
            row_number() over (
                partition by series_id order by round(error, 3), method != 'none', method
            )
            = 1
    ),
    chosen as (
        select
            estimates.site_id,
            estimates.product,
            estimates.variable,
            estimates.series_id,
            coalesce(own.method, defaults.method) as method,
            coalesce(own.parameters, defaults.parameters) as parameters,
            coalesce(own.season_weights, {{ all_seasons() }}) as season_weights,
            has_closer,
            matches.seen_share,
            if(own.method is null, 'hour', matches.resolution) as resolution,
            matches.reference,
            matches.holdout,
            matches.fault,
            matches.match_id,
            if(
                own.method not in ('none', 'published')
                or (defaults.method = 'pooled' and own.method is null and matches.is_pooled),
                matches.reference_id,
                null
            ) as fit_reference_id,
            estimates.series_id
            in (select series_id from {{ ref("int_source_matches") }}) as has_ground
        from estimates
        left join matches using (series_id)
        left join own using (series_id)
        left join
            {{ ref("int_default_fits") }} as defaults
            on estimates.product = defaults.product
            and estimates.is_coastal = defaults.is_coastal
            and estimates.resolution = 'hour'
            and not (
                {{ setting("correction.method") }} = 'auto'
                and estimates.series_id in (select series_id from {{ ref("int_source_matches") }})
            )
    )
select
    site_id,
    product,
    variable,
    if(method is null, 'unfitted', 'fitted') as status,
    method,
    reference,
    case
        when method is null and not {{ setting("correction.fit") }}
        then 'Nothing is fitted, since the settings have fit = false under [correction].'
        when method is null and reference is not null
        then
            format(
                'The method "{}" cannot be fitted to these pairs.',
                {{ setting("correction.method") }}
            )
        when method is null and has_ground
        then
            format(
                'No fit: it takes {} usable pairs of hours or {} of days, in more than one month, and neither series may be constant.',
                {{ setting("correction.min_hours") }},
                {{ setting("correction.min_days") }}
            )
        when method is null
        then 'There is no ground station here, and no pooled fit won on held-out sites.'
        when method = 'none' and fault is not null
        then format('{} unchanged: {} {}, so it corrects nothing.', product, reference, fault)
        when {{ setting("correction.method") }} != 'auto'
        then format('{} with the method "{}", as the settings ask.', product, method)
        when method = 'pooled'
        then format('{} with the pooled polynomial, which won on held-out sites.', product)
        when method = 'none' and has_closer
        then
            format(
                '{} unchanged: each method that beat it on held-out {}s of {} spoiled the distribution of its values.',
                product,
                holdout,
                reference
            )
        when method = 'none'
        then
            format(
                '{} unchanged: no method beat it by more than noise on held-out {}s of {}.',
                product,
                holdout,
                reference
            )
        else
            format(
                '{} with the method "{}", the best on held-out {}s of {}, refitted on all.',
                product,
                method,
                holdout,
                reference
            )
    end as explanation,
    resolution,
    parameters,
    series_id,
    match_id,
    fit_reference_id,
    seen_share,
    season_weights
from chosen
