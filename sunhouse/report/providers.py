"""A site's providers side by side, before and after adaptation."""

from sunhouse.report.parts import KWH_M2, Chart, Parts, guide, line, style, table
from sunhouse.report.reading import Site, label

_PROVIDERS = """
    select *, upper(variable) as quantity,
        strftime(first_date, '%B %Y') as first_month, strftime(last_date, '%B %Y') as last_month,
        if(is_common, null, strftime(first_date, '%b %Y') || strftime(last_date, ' to %b %Y'))
            as own_months,
        if(bool_and(is_common) over site, sum(adapted_kwh_m2 * weight_pct) over site / 100, null)
            as fused_kwh_m2
    from provider_means
    window site as (partition by site_id, variable)
    qualify count(*) over site > 1 or abs(adapted_kwh_m2 - raw_kwh_m2) >= 0.005
    order by variable != 'ghi', raw_kwh_m2 desc, product"""


def figures(site: Site) -> Parts:
    if not (providers := site.if_built("provider_means", _PROVIDERS)):
        return
    compared = [row for row in providers.where("variable", "ghi") if row["is_common"]]
    first, unit = next(iter(compared), providers.first), f"{KWH_M2} a day"
    months = (
        f"over the {first['n_months']} complete months from {first['first_month']} to "
        f"{first['last_month']}" + (" that they all have" if compared[1:] else "")
    )
    names = [label(row["product"]) for row in compared]
    traces = [
        line(names, [row[column] for row in compared], name, "markers", **style(n, 11))
        for n, (column, name) in enumerate([("raw_kwh_m2", "Raw"), ("adapted_kwh_m2", "Adapted")])
        if any(row[column] for row in compared)
    ]
    if compared and first["fused_kwh_m2"]:
        traces.append(guide([names[0], names[-1]], [first["fused_kwh_m2"]] * 2, "Weighted mean"))
    yield Chart(
        "Providers side by side",
        f"Each provider's mean GHI {months}.",
        traces if compared[1:] else [],
        "Provider",
        f"GHI ({unit})",
        {"xaxis": {"type": "category"}},
        is_wide=True,
    )
    yield table(
        "The providers' means",
        f"In {unit}{f'; for GHI, {months}' if compared else ''}.",
        providers,
        {
            "Provider": "{product}",
            "Quantity": "{quantity}",
            "Its own months instead": "{own_months}",
            "Raw": "{raw_kwh_m2:.2f}",
            "Adapted": "{adapted_kwh_m2:.2f}",
            "Weight (%)": "{weight_pct:.0f}",
            "Prior (%)": "{prior_pct:.1f}",
            "Step (%)": "{step_pct:+.1f}",
        },
        {
            "Prior (%)": "A prior is the standard error of a raw mean that no station has judged.",
            "Step (%)": "A step is a move against every other record.",
        },
    )
