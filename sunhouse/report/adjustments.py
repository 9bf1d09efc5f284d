"""A site's charts of corrections and splices."""

from sunhouse.report.parts import COLOURS, W_M2, Chart, Parts, Reader, Table, label, line

_RECORDS = ("source", "mapped", "reference")


def corrections(read: Reader) -> Parts:
    scores = read("""
        select product || if(variable = 'ghi', '', ' ' || upper(variable)) || ' against '
            || reference as match, holdout, method, rmse_w_m2, ksi_w_m2, is_selected
        from correction_scores where site_id = $site and holdout in ('year', 'block')
        order by match, rmse_w_m2 desc""")
    for match, rows in scores.by("match"):
        colours = [COLOURS[0] if chosen else "#b8c0c8" for chosen in rows["is_selected"]]
        bars = {
            "type": "bar",
            "x": rows["method"],
            "y": rows["rmse_w_m2"],
            "marker": {"color": colours},
            "texttemplate": "%{y:.1f}",
            "name": "RMSE",
        }
        ksi = {
            "type": "scatter",
            "mode": "markers",
            "x": rows["method"],
            "y": rows["ksi_w_m2"],
            "marker": {"color": COLOURS[1]},
            "name": "KSI",
        }
        caption = (
            f"Each {rows['holdout'][0]} is scored by a fit that never saw it. Blue is the "
            "method in use. KSI is the distance between the two distributions of values."
        )
        yield Chart(f"Held-out error, {match}", caption, [bars, ksi], "Method", f"Error ({W_M2})")
    effects = read(
        "select *, replace(subset, '_', ' ') as hours from correction_effects "
        "where site_id = $site order by product, subset"
    )
    for product, rows in effects.by("product"):
        traces = [
            {
                "type": "bar",
                "x": rows["hours"],
                "y": rows[column],
                "name": label(name),
                "texttemplate": "%{y:+.1f}",
            }
            for column, name in (("raw_mbe_pct", "Before"), ("mbe_pct", "After"))
        ]
        yield Chart(
            f"Bias before and after, {product}",
            "On the pairs that the fit saw.",
            traces,
            "Pairs",
            "Bias (%)",
        )


def splices(read: Reader) -> Parts:
    yield Table(
        "Splices",
        f"Held out by year; all in {W_M2}.",
        read("""
        select splice as Splice, variable as Variable, coalesce(reason, status) as Status, n,
            round(raw_rmse_w_m2, 1) as "RMSE before", round(rmse_w_m2, 1) as "RMSE after",
            round(raw_step_w_m2, 1) as "Step before", round(step_w_m2, 1) as "Step after",
                has_drift as "Bias drifts"
        from splices where site_id = $site order by all"""),
    )
    shares = [n / 100 for n in range(1, 100)]
    quantiles = ", ".join(f'unnest(quantile_cont({r}_w_m2, {shares})) as "{r}"' for r in _RECORDS)
    ranks = read(f"""
        select splice || ', ' || variable as title, unnest(range(1, 100)) as rank, {quantiles}
        from splice_values where site_id = $site and mapped_w_m2 > 0
            and reference_w_m2 is not null group by splice, variable""")
    dashes = dict(zip(_RECORDS, ("solid", "solid", "dot"), strict=True))
    for title, rows in ranks.by("title"):
        traces = [
            line(rows[r], rows["rank"], r.title(), line={"dash": dashes[r]}) for r in _RECORDS
        ]
        yield Chart(
            f"Distributions, {title}",
            "Over the overlap.",
            traces,
            f"Irradiance ({W_M2})",
            "Values below (%)",
        )
    for title, rows in read(
        "select splice || ', ' || variable as title, * from splice_anomalies "
        "where site_id = $site qualify count(merged_anomaly_w_m2) "
        "over (partition by title) > 1 order by title, year"
    ).by("title"):
        traces = [
            line(
                rows["year"],
                rows[f"{r}_anomaly_w_m2"],
                r.title(),
                "lines+markers",
                line={"dash": dashes[r]},
            )
            for r in _RECORDS
        ]
        yield Chart(
            f"Annual anomalies, {title}",
            "From the merged record's mean.",
            traces,
            "Year",
            f"Anomaly ({W_M2})",
        )
