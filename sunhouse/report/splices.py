"""A site's joined records: Khadka et al.'s figures."""

from sunhouse.report.parts import W_M2, YEAR_AXIS, Chart, Parts, guide, line, style, table
from sunhouse.report.reading import Rows, Site

_RECORDS = ("reference", "source", "mapped")
_NAMED = """
    inner join (select splice, site_id, variable, source as source_name,
        reference as reference_name, (select min(product) from shown
            where made_by = 'mapped' and made_of = source) as mapped_name,
        splice || ' ' || upper(variable) as title from splices) using (splice, site_id, variable)"""
_SHARES = [n / 100 for n in range(1, 100)]


def figures(site: Site) -> Parts:
    yield table(
        "Joined records",
        f"The source against the reference before and after mapping, held out by year, in {W_M2}.",
        site("""
            select *, upper(variable) as quantity from splices
            left join (
                select splice, site_id, variable, min(rmse_w_m2) as least_rmse_w_m2,
                    arg_min(method, (round(rmse_w_m2, 6), method)) as best_method
                from splice_scores where holdout = 'year' and method != 'none' group by all
            ) using (splice, site_id, variable)
            where reason is null
            order by splice, variable != 'ghi', variable"""),
        {
            "Record": "{splice} {quantity}",
            "Mapping": "{source} onto {reference}",
            "n": "{n:,}",
            "Bias before": "{raw_mbe_w_m2:+z.1f}",
            "Bias after": "{mbe_w_m2:+z.1f}",
            "RMSE before": "{raw_rmse_w_m2:.1f}",
            "RMSE after": "{rmse_w_m2:.1f}",
            "Least RMSE of any method": "{least_rmse_w_m2:.1f} ({best_method})",
            "Step before": "{raw_step_w_m2:+z.1f}",
            "Step after": "{step_w_m2:+z.1f}",
        },
        {
            "Step after": "The step compares the years on either side of the join, so it includes "
            "any real change in the weather between them."
        },
    )
    yield table(
        "Joined records against the ground",
        f"Each record minus the station, in {W_M2}. The spread is the standard deviation of the "
        "differences.",
        site("""
            select *, upper(variable) as quantity from splice_ground_scores
            order by splice, variable != 'ghi', variable, reference, product"""),
        {
            "Record": "{product} {quantity}",
            "Station": "{reference}",
            "n": "{n:,}",
            "Bias": "{mbe_w_m2:+z.1f}",
            "Spread": "{difference_sd_w_m2:.1f}",
            "RMSE": "{rmse_w_m2:.1f}",
            "r": "{r:.3f}",
        },
    )
    yield from _overlaps(site)
    yield from _distributions(site)
    yield from _anomalies(site)


def _name(rows: Rows, record: str) -> str:
    name: str = rows.first[f"{record}_name"]
    return name


def _overlaps(site: Site) -> Parts:
    means = ", ".join(f"avg({record}_w_m2) as {record}" for record in _RECORDS)
    months = site(f"""
        select * from (
            select splice, site_id, variable, date_trunc('month', start_local)::date as month,
                {means}
            from splice_values where reference_w_m2 is not null and mapped_w_m2 is not null
            group by all
        ) {_NAMED} order by variable != 'ghi', title, month""")
    for title, rows in months.by("title").items():
        is_extra = rows.first["variable"] != "ghi"
        yield Chart(
            f"The two records over their overlap, {title}",
            "Monthly means of the periods that both records have.",
            [
                line(rows["month"], rows[record], _name(rows, record), **style(n, width=1.5))
                for n, record in enumerate(_RECORDS)
            ],
            "Date",
            f"Irradiance ({W_M2})",
            {"xaxis": {"type": "date"}},
            is_wide=True,
            is_extra=is_extra,
        )
        ends = [min(rows["reference"]), max(rows["reference"])]
        dots = [
            line(rows["reference"], rows[record], _name(rows, record), "markers", **style(n, 5))
            for n, record in enumerate(_RECORDS)
            if n
        ]
        yield Chart(
            f"Before and after mapping, {title}",
            f"The same months against {_name(rows, 'reference')}; on the line, the two agree.",
            [*dots, guide(ends, ends, "Equal", showlegend=False)],
            f"Reference ({W_M2})",
            f"Source ({W_M2})",
            is_extra=is_extra,
        )


def _distributions(site: Site) -> Parts:
    quantiles = ", ".join(f"quantile_cont({r}_w_m2, {_SHARES}) as {r}" for r in _RECORDS)
    for row in site(f"""
        select * from (
            select splice, site_id, variable, {quantiles} from splice_values
            where mapped_w_m2 > 0 and reference_w_m2 is not null group by all
        ) {_NAMED} order by variable != 'ghi', title"""):
        yield Chart(
            f"Distributions, {row['title']}",
            "The share of the overlap's values that lie below each level.",
            [
                line(
                    [round(v, 1) for v in row[r]], list(range(1, 100)), row[f"{r}_name"], **style(n)
                )
                for n, r in enumerate(_RECORDS)
            ],
            f"Irradiance ({W_M2})",
            "Values below (%)",
            is_extra=row["variable"] != "ghi",
        )


def _anomalies(site: Site) -> Parts:
    years = site(f"""
        from splice_anomalies {_NAMED}
        qualify count(merged_anomaly_w_m2) over (partition by site_id, title) > 1
        order by variable != 'ghi', title, year""")
    for title, rows in years.by("title").items():
        yield Chart(
            f"Annual anomalies, {title}",
            "Each record's years, less the mean of the joined record.",
            [
                line(rows["year"], rows[f"{r}_anomaly_w_m2"], _name(rows, r), "lines+markers")
                | style(n, 5)
                for n, r in enumerate(_RECORDS)
                if any(rows[f"{r}_anomaly_w_m2"])
            ],
            "Year",
            f"Anomaly ({W_M2})",
            {"xaxis": YEAR_AXIS},
            is_extra=True,
        )
