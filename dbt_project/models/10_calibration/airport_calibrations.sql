-- One row per calibrated airport and era of its reporting, with what it was calibrated on and how
-- well that did on days that the fit never saw.
select
    site_id,
    from_date,
    to_date,
    reporting,
    basis,
    reference,
    reference_site_id,
    if(is_tied, fit_from, null) as tied_to_date,
    holdout,
    {% for name in ["n", "mbe_pct", "mae_pct", "rmse_pct"] %}
        if(is_tied, null, {{ name }}) as {{ name }},
    {% endfor %}
    sigma_pct,
    case
        when is_low_only
        then
            'Tied to the era from '
            || strftime(fit_from, '%B %Y')
            || ' by the low cloud that both report.'
        when is_tied
        then
            'It takes the fit of the era from '
            || strftime(fit_from, '%B %Y')
            || ', which reports alike.'
        when basis = 'pool'
        then
            format(
                'The pooled fit of {} other airports that report alike, the nearest {:,.0f} km away.',
                len(donors),
                donor_km
            )
        else
            format(
                'Fitted on {:,} days of the {} {} at {}.', n, basis, reference, reference_site_id
            )
    end as explanation
from {{ ref("int_calibrations") }}
inner join {{ ref("int_calibration_errors") }} using (site_id, era)
order by site_id, from_date
