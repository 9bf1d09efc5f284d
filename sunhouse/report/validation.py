"""A site's estimates against the ground, before and after correction."""

from sunhouse.report import patterns
from sunhouse.report.parts import (
    KWH_M2,
    MJ_M2,
    MONTHS,
    W_M2,
    Chart,
    Parts,
    bars,
    findings,
    guide,
    line,
    notes,
    style,
    table,
)
from sunhouse.report.reading import AGAINST_THE_STATION, Site

_HELD_OUT = f"""
    select *, upper(variable) as quantity from correction_scores
    where holdout in ('year', 'block') and variable != 'dhi' and {AGAINST_THE_STATION}"""
_PAIRS = """
    with matches as (
        select site_id, product, reference, reference_site_id
        from leads union all
        select site_id, adapted, reference, reference_site_id from leads
    ),
    days as (select site_id, product, date, energy_kwh_m2 from daily where variable = 'ghi'),
    months as (
        select matches.site_id, matches.product, date_trunc('month', own.date)::date as month,
            list(round(ground.energy_kwh_m2, 2)) as x, list(round(own.energy_kwh_m2, 2)) as y,
            if(count(*) >= 10, round(100 * (sum(own.energy_kwh_m2)
                / nullif(sum(ground.energy_kwh_m2), 0) - 1), 2), null) as bias
        from days as own inner join matches using (site_id, product)
        inner join days as ground on (ground.site_id, ground.product, ground.date)
            = (reference_site_id, reference, own.date)
        group by all
    )
    select site_id, product, to_json(flatten(list(x)))::varchar as x,
        to_json(flatten(list(y)))::varchar as y, max(list_max(x)) as top,
        list(month::varchar order by month) as months, list(bias order by month) as biases
    from months group by all order by product"""


def figures(site: Site) -> Parts:
    said = findings(site, "validation", "correction")
    leading = {site.lead.get("product"), site.best.get("product")} if site.lead else None
    yield notes(row for row in said if not leading or row["product"] in leading)
    yield notes((row for row in said if leading and row["product"] not in leading), is_extra=True)
    yield from _tables(site)
    yield from _days(site)
    yield from _weeks(site)
    yield from patterns.figures(site)
    yield from _methods(site)


def _tables(site: Site) -> Parts:
    yield table(
        "Against the ground, before correction",
        "Each estimate minus the station, after QC. Percentages are of the station's mean. Hourly "
        "pairs need the sun 10 degrees up, so their bias can differ from that of whole days.",
        site(f"""
            select *, upper(variable) as quantity,
                reference || if(site_id = reference_site_id, '', ' at ' || reference_site_id)
                    as station,
                100 * mbe_low_w_m2 / nullif(reference_mean_w_m2, 0) as low,
                100 * mbe_high_w_m2 / nullif(reference_mean_w_m2, 0) as high
            from validation
            semi join (from shown where kind != 'corrected') using (site_id, product, variable)
            where subset = 'all' and variable in ('ghi', 'dni') and {AGAINST_THE_STATION}
            qualify n = max(n) over (partition by site_id, product, variable, reference)
                or validation.resolution = 'daily'
            order by variable != 'ghi', product, reference, n desc"""),
        {
            "Estimate": "{product} {quantity}",
            "Station": "{station}",
            "Pairs": "{resolution}",
            "n": "{n:,}",
            "Bias (%)": "{mbe_pct:+z.1f}",
            "95% interval": "{low:+z.1f} to {high:+z.1f}",
            f"Bias ({W_M2})": "{mbe_w_m2:+z.1f}",
            "MAE (%)": "{mae_pct:.1f}",
            "RMSE (%)": "{rmse_pct:.1f}",
            f"RMSE ({W_M2})": "{rmse_w_m2:.1f}",
            "r": "{r:.3f}",
        },
    )
    yield table(
        "Before and after correction",
        f"Scored on years, or blocks of months, that the fit never saw. RMSE and KSI are in "
        f"{W_M2}; KSI is the distance between the two distributions of values. Only the pairs "
        "that a fit may use count, so the scores before can differ from those above.",
        site(f"""
            with scores as ({_HELD_OUT})
            select after.*, raw.mbe_pct as raw_mbe_pct, raw.rmse_w_m2 as raw_rmse_w_m2,
                raw.ksi_w_m2 as raw_ksi_w_m2, final_pct
            from (from scores where is_selected and method != 'none') as after
            left join (from scores where method = 'none') as raw
                using (site_id, product, variable, reference, holdout)
            left join (
                select site_id, product, variable, reference, mbe_pct as final_pct
                from correction_scores
                where is_selected and holdout = 'none' and method != 'calibrated'
            ) using (site_id, product, variable, reference)
            order by variable != 'ghi', after.rmse_w_m2, product"""),
        {
            "Estimate": "{product} {quantity}",
            "Method": "{method}",
            "Pairs": "{resolution}",
            "Bias before (%)": "{raw_mbe_pct:+z.1f}",
            "Bias after (%)": "{mbe_pct:+z.1f}",
            "Final bias (%)": "{final_pct:+z.1f}",
            "RMSE before": "{raw_rmse_w_m2:.1f}",
            "RMSE after": "{rmse_w_m2:.1f}",
            "KSI before": "{raw_ksi_w_m2:.1f}",
            "KSI after": "{ksi_w_m2:.1f}",
            "MAE after (%)": "{mae_pct:.1f}",
        },
        {"Final bias (%)": "The final bias is that of the series in use, fitted on all of them."},
    )
    yield table(
        "Calibration of the airport model",
        "One row for each era of the airport's reporting, scored on days that the fit never saw.",
        site("from airport_calibrations order by from_date"),
        {
            "From": "{from_date}",
            "To": "{to_date}",
            "Bias (%)": "{mbe_pct:+z.1f}",
            "MAE (%)": "{mae_pct:.1f}",
            "Basis": "{explanation}",
        },
    )


def _days(site: Site) -> Parts:
    if not (pairs := site(_PAIRS)):
        return
    rows = sorted(pairs, key=lambda row: row["product"] != site.lead["product"])
    station, top = site.lead["reference"], max(pairs["top"])
    which = "those of these days that have no fault" if site.lead["is_faulty"] else "these days"
    seen = f" The corrected series was fitted on {which}." if site.lead["is_in_sample"] else ""
    dots = [
        line([], [], row["product"], "markers", opacity=0.55, **style(n, 3.5))
        | {"packed": {"x": row["x"], "y": row["y"]}}
        for n, row in enumerate(rows)
    ]
    yield Chart(
        "Estimated and measured days",
        f"Each day's GHI against {station}; a point above the line reads high.{seen}",
        [*dots, guide([0, top], [0, top], "Equal", showlegend=False)],
        f"Measured ({KWH_M2} a day)",
        f"Estimated ({KWH_M2} a day)",
        {"showlegend": True, "legend": {"itemsizing": "constant"}},
    )
    faults = site("from sensor_faults where variable = 'ghi'").where("product", station)
    shade = {"type": "rect", "yref": "paper", "y0": 0, "y1": 1, "layer": "below"}
    shade |= {"fillcolor": "#e3e3e3", "line": {"width": 0}}
    spans = zip(faults["from_date"], faults["to_date"], strict=True)
    is_record = not any(site("select site_id, is_typical_year from shown")["is_typical_year"])
    yield Chart(
        "Bias month by month",
        f"Against {station}, in months with ten shared days. A step or a slope means that one of "
        "the two has changed." + (" Grey marks a sensor fault." if faults else ""),
        [
            line(row["months"], row["biases"], row["product"], "markers", **style(n, 5))
            for n, row in enumerate(rows)
            if is_record and any(bias is not None for bias in row["biases"])
        ],
        "Date",
        "Bias of GHI (%)",
        {
            "showlegend": True,
            "xaxis": {"type": "date"},
            "yaxis": {"rangemode": "tozero"},
            "shapes": [shade | {"x0": first, "x1": last} for first, last in spans],
        },
    )


def _weeks(site: Site) -> Parts:
    weeks = site("""
        select site_id, product, reference, subset[6:]::integer as week,
            reference_mean_w_m2 * 0.0864 as measured, measured + mbe_mj_m2 as modelled
        from validation semi join shown using (site_id, product, variable)
        where starts_with(subset, 'week_') and product in ('meyers_dale', 'meyers_dale_calibrated')
        order by product, week""")
    starts = [1 + (day - 1) / 7 for day in (1, 62, 123, 185, 246, 307)]
    for station, rows in weeks.by("reference").items():
        products = rows.by("product")
        first = next(iter(products.values()))
        traces = [
            line(own["week"], own["modelled"], product, "lines+markers", **style(n + 1, 4, 1.4))
            for n, (product, own) in enumerate(products.items())
        ]
        yield Chart(
            "The airport model week by week",
            f"Mean daily GHI of the model and of {station} in each climatological week, over the "
            "days that they share.",
            [line(first["week"], first["measured"], station, **style(0, width=2.4)), *traces],
            "Week, from 1 March",
            f"GHI ({MJ_M2} a day)",
            {
                "xaxis": {
                    "tickvals": starts,
                    "ticktext": (MONTHS[2:] + MONTHS[:2])[::2],
                    "range": [0.5, 52.5],
                },
                "yaxis": {"rangemode": "tozero"},
            },
            is_wide=True,
        )


def _methods(site: Site) -> Parts:
    scores = site(f"""
        select *, product || ' against ' || reference as match from ({_HELD_OUT})
        where variable = 'ghi' order by match, rmse_w_m2 desc""")
    for match, rows in scores.by("match").items():
        names = [row["method"] + (" (used)" if row["is_selected"] else "") for row in rows]
        yield Chart(
            f"Held-out error by method, {match}",
            f"GHI, with each {rows.first['holdout']} scored by a fit that never saw it.",
            [
                bars(names, rows[column], name, n, texttemplate="%{y:.1f}")
                for n, (column, name) in enumerate((("rmse_w_m2", "RMSE"), ("ksi_w_m2", "KSI")))
            ],
            "Method",
            f"Error ({W_M2})",
            is_extra=True,
        )
    effects = site("""
        select *, replace(subset, '_', ' ') as hours from correction_effects
        where (site_id, product) in (
            select (site_id, made_of) from shown where made_by = 'corrected')
        qualify count(*) over (partition by site_id, product) > 1 order by product, subset""")
    for product, rows in effects.by("product").items():
        yield Chart(
            f"Bias before and after, {product}",
            "For the year, for evenings and for summer mornings, over all pairs that passed QC.",
            [
                bars(rows["hours"], rows[column], name, n, texttemplate="%{y:+.1f}")
                for n, (column, name) in enumerate(
                    (("raw_mbe_pct", "Before"), ("mbe_pct", "After"))
                )
            ],
            "Pairs",
            "Bias (%)",
            is_extra=True,
        )
