-- One row per splice, site and variable: whether it could be fitted, its held-out gain, the step
-- at the seam and the trend before and after, the drift of the bias, and which record is nearer
-- the ground.
with
    overlap as (
        from {{ ref("int_splice_pairs") }}
        where is_mappable and source_w_m2 + reference_w_m2 is not null
    ),
    sizes as (
        select plan_id, count(*) filter (is_training) as n_pairs, avg(reference_w_m2) as mean_w_m2
        from overlap
        group by all
    ),
    monthly_biases as (
        select
            plan_id,
            year(start_local) as year,
            month(start_local) as month,
            avg(source_w_m2 - reference_w_m2) as bias,
            bias - avg(bias) over (partition by plan_id, month) as departure
        from overlap
        group by plan_id, year, month
    ),
    biases as (
        select plan_id, year, avg(departure) as bias
        from monthly_biases
        group by all
        having count(*) >= {{ threshold("splice.year_months") }}
    ),
    drifts as (
        select
            plan_id,
            regr_slope(bias, year) * (max(year) - min(year)) as drift_w_m2,
            2 * student_t_cdf(
                - sqrt(
                    (count(*) - 2) * regr_r2(bias, year) / greatest(1 - regr_r2(bias, year), 1e-12)
                ),
                count(*) - 2
            ) as drift_p_value
        from biases
        group by plan_id
        having count(*) >= {{ threshold("splice.drift_years") }}
    ),
    months as (
        select
            plan_id,
            {{ month_of("start_local") }} as date,
            count(reference_w_m2) * 2 > count(*) as has_reference,
            avg(coalesce(reference_w_m2, source_w_m2)) as unmapped,
            avg(value_w_m2) as merged
        from {{ ref("splice_values") }}
        group by all
    ),
    seams as (
        -- The reference's edge that has the more of the source beyond it.
        select
            plan_id,
            if(
                count(*) filter (date < first_date) >= count(*) filter (date > last_date),
                first_date,
                (last_date + interval 1 month)::date
            ) as seam_date
        from months
        inner join
            (
                select plan_id, min(date) as first_date, max(date) as last_date
                from months
                where has_reference
                group by all
            ) using (plan_id)
        group by plan_id, first_date, last_date
    ),
    steps as (
        select
            plan_id, seam_date, avg(unmapped_step) as raw_step_w_m2, avg(merged_step) as step_w_m2
        from
            (
                select
                    plan_id,
                    seam_date,
                    month(date),
                    {% for record in ["unmapped", "merged"] %}
                        avg({{ record }}) filter (date >= seam_date)
                        - avg({{ record }}) filter (date < seam_date) as {{ record }}_step,
                    {% endfor %}
                from months
                inner join seams using (plan_id)
                where
                    date_diff(
                        'month',
                        seam_date,
                        date
                    ) between - {{ threshold("splice.seam_months") }} and (
                        {{ threshold("splice.seam_months") }} - 1
                    )
                group by all
            )
        group by all
    ),
    slopes as (
        select
            splice,
            site_id,
            variable,
            nullif(regr_slope(source_anomaly_w_m2, year), 'nan') as raw_slope_w_m2_per_year,
            nullif(regr_slope(mapped_anomaly_w_m2, year), 'nan') as slope_w_m2_per_year
        from {{ ref("splice_anomalies") }}
        group by all
    ),
    scores as (
        select
            splice,
            site_id,
            variable,
            {% for metric in ["rmse", "mbe"] %}
                max({{ metric }}_w_m2) filter (method = 'none') as raw_{{ metric }}_w_m2,
                max({{ metric }}_w_m2) filter (method = chosen_method) as {{ metric }}_w_m2,
            {% endfor %}
        from {{ ref("splice_scores") }}
        inner join {{ ref("int_splice_plans") }} using (splice, site_id, variable)
        where holdout = 'year'
        group by all
    ),
    verdicts as (
        select
            splice,
            site_id,
            variable,
            arg_min(product, (round(rmse_w_m2, 6), product)) as nearer_ground
        from {{ ref("splice_ground_scores") }}
        inner join {{ ref("stg_splices") }} using (splice)
        where product != mapped_product
        group by all
    )
select
    splice,
    site_id,
    variable,
    source,
    reference,
    resolution,
    if(is_fitted, 'fitted', 'unfitted') as status,
    case
        when status = 'fitted'
        then null
        when coalesce(n_pairs, 0) = 0
        then 'the records do not overlap in the training period'
        when n_pairs < {{ setting("splicing.min_pairs") }}
        then format('{} pairs; a mapping needs {}', n_pairs, {{ setting("splicing.min_pairs") }})
        else 'one of the records is constant'
    end as reason,
    coalesce(n_pairs, 0) as n,
    scores.* exclude (splice, site_id, variable),
    seam_date,
    raw_step_w_m2,
    step_w_m2,
    raw_slope_w_m2_per_year,
    slope_w_m2_per_year,
    drift_w_m2,
    (
        drift_p_value < {{ threshold("splice.drift_p") }}
        and abs(drift_w_m2) > {{ setting("splicing.drift_pct") }} / 100 * mean_w_m2
    )
    is true as has_drift,
    nearer_ground,
    abs(step_w_m2) - abs(raw_step_w_m2) > {{ threshold("splice.worse_seam") }} * mean_w_m2
    is true as has_worse_seam,
    chosen_method as method
from
    (
        select *, mapped_id in (select series_id from {{ ref("int_series") }}) as is_fitted
        from {{ ref("int_splice_plans") }}
    )
left join sizes using (plan_id)
left join drifts using (plan_id)
left join steps using (plan_id)
left join slopes using (splice, site_id, variable)
left join scores using (splice, site_id, variable)
left join verdicts using (splice, site_id, variable)
