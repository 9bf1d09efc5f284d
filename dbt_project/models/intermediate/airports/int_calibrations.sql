-- One row per calibrated airport and fold that the fit left out; -1 for the fit on everything.
{{ partitioned_by(ref("int_site_builds")) }}
with
    folds as (
        select
            site_id,
            match_id,
            fold,
            list(epoch(date) order by start_utc) as days,
            list(cloudless_w_m2 * scale / 24 order by start_utc) as cloudless,
            flatten(list(terms order by start_utc)) as terms,
            list(reference_w_m2 order by start_utc) as measured
        from {{ in_batch(ref("int_calibration_days")) }}
        inner join {{ in_batch(ref("int_calibration_hours"), "site_key") }} using (site_key, date)
        group by all
    )
select
    site_id,
    match_id,
    left_out,
    fit_calibration(
        {% for name in ["days", "cloudless", "terms", "measured"] %}
            flatten(list({{ name }} order by fold)) {{ ',' if not loop.last }}
        {% endfor %}
    ) as parameters
from {{ training_folds("folds", "match_id") }}
group by site_id, match_id, left_out
qualify bool_and(parameters is not null) over (partition by match_id)
