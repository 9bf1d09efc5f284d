-- One row per best estimate, horizon and independent source of error.
with
    best as (from {{ ref("int_best_series") }}),
    spreads as (
        select *, {{ percent("sd_kwh_m2", "annual_kwh_m2") }} as sd_pct
        from best
        where is_long_enough and annual_kwh_m2 > 0
    ),
    horizons as (select unnest({{ setting("assessment.horizons") }})::integer as horizon_years),
    stated as (
        from
            {{
                listed_settings(
                    source("raw", "settings"),
                    "$.assessment.terms",
                    {
                        "name": "varchar",
                        "sigma_pct": "double",
                        "basis": "varchar",
                        "sites": ["varchar"],
                        "variables": ["varchar"],
                    },
                )
            }}
    ),
    of_level as (
        select site_id, product, variable, 'product' as source, sigma_pct, basis
        from {{ ref("int_product_errors") }}
        union all
        select site_id, product, variable, 'instrument', sigma_pct, basis
        from {{ ref("int_instrument_errors") }}
        union all
        select site_id, product, variable, name, sigma_pct, basis
        from best
        inner join stated on variable in variables and coalesce(site_id in sites, true)
    ),
    lasting as (
        from of_level
        union all
        select planes.site_id, planes.product, planes.variable, source, sigma_pct, basis
        from of_level
        inner join
            best as planes
            on (of_level.site_id, of_level.product, of_level.variable)
            = (planes.site_id, turned_from, 'ghi')
        union all
        select site_id, product, variable, 'transposition', sigma_pct, basis
        from {{ ref("int_plane_errors") }}
    ),
    sources as (
        from lasting
        cross join horizons
        union all
        select
            site_id,
            product,
            variable,
            unnest(['record_length', 'variability']),
            sd_pct / sqrt(unnest([n_years, horizon_years])),
            format(
                'Annual totals vary by {:.1f}%; this is the error of the mean of {}.',
                sd_pct,
                unnest(
                    [
                        format('the {} on record', n_years),
                        if(
                            horizon_years = 1,
                            'one year to come',
                            format('the {} to come', horizon_years)
                        )
                    ]
                )
            ),
            horizon_years
        from spreads
        cross join horizons
        union all
        select
            site_id,
            product,
            variable,
            'climate',
            sqrt(
                -- By the decades between the middle of the record and that of the ten years after.
                {{ threshold("climate.wander_pct") }} ^ 2 * (last_year + 1 - first_year + 10) / 20
                -- What weather alone would give the latest years is counted already.
                + greatest(recent_pct ^ 2 - sd_pct ^ 2 * (1 / n_recent - 1 / n_years), 0)
            ),
            format(
                'A prior for how far the climate moves between the record and the ten years after it, and the {:+.1f}% by which the last {} from P50.',
                round(recent_pct, 1) + 0,
                if(n_recent = 1, 'year assessed differs', n_recent || ' years assessed differ')
            ),
            horizon_years
        from spreads
        cross join horizons
    )
select site_id, product, variable, horizon_years, source, sigma_pct::double as sigma_pct, basis
from sources
order by site_id, variable, horizon_years, source
