-- One row per airport and era that its reference covers, with the fit and its held-out days.
{{ partitioned_by(ref("int_calibration_builds")) }}
with
    days as (from {{ in_batch(ref("int_calibration_days")) }}),
    covered as (
        select site_id, era
        from days
        group by site_id, era
        qualify
            count(*) >= {{ setting("meyers_dale.calibration_days") }}
            or row_number() over (partition by site_id order by count(*) desc, era) = 1
    ),
    fits as materialized(
        select site_id, era, {{ fit_era("era") }} as fit
        from
            {{
                calibration_samples(
                    "days", in_batch(ref("int_calibration_hours"), "site_key"), "site_id"
                )
            }}
        inner join covered using (site_id)
    )
select site_id, era, unnest(fit)
from fits
where fit.parameters is not null
