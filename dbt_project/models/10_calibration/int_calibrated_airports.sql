-- One row per calibrated airport, with what its series says of itself, and its error.
select
    site_id,
    series_id as source_id,
    any_value(reference_id) as reference_id,
    case
        any_value(basis)
        when 'pool'
        then 'a fit pooled from other airports'
        when 'satellite'
        then 'the satellite product ' || any_value(reference)
        else any_value(reference || ' at ' || reference_site_id)
    end as teacher,
    'The Meyers-Dale model, calibrated on '
    || teacher
    || case
        when bool_or(is_tied)
        then
            '; '
            || count(*) filter (is_tied)
            || ' of its '
            || count(*)
            || ' eras of reporting only by a tie to another.'
        when count(*) > 1
        then ', for each of its ' || count(*) || ' eras of reporting.'
        else '.'
    end as origin,
    -- The eras share a reference, so their errors do not average out.
    weighted_avg(sigma_pct, n_hours) as sigma_pct,
    format(
        'Calibrated on {}: the spread of its held-out bias between {}s, and priors for {}{}years and seasons not seen.',
        teacher,
        any_value(holdout),
        case
            any_value(basis)
            when 'pool'
            then 'the pool''s references, its distance, '
            when 'satellite'
            then 'the satellite''s own bias, '
            else ''
        end,
        if(bool_or(is_tied), 'the tie between eras, ', '')
    ) as error_basis
from {{ ref("int_calibrations") }}
inner join
    (select site_id, from_date, sigma_pct from {{ ref("airport_calibrations") }}) using (
        site_id, from_date
    )
inner join
    (
        select site_id, series_id from {{ ref("int_source_series") }} where derivation = 'modelled'
    ) using (site_id)
group by site_id, series_id
