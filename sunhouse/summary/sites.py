"""The table of sites: one line of answers for each."""

import duckdb

from sunhouse.summary.text import WIDTH, plain, wrapped
from sunhouse.summary.views import prepare_views

_SITES = """
with best as (from best_estimates where variable = 'ghi')
select
    site_id || if(is_simulated and 'simulated' not in site_id, ' (simulated)', ''),
    best.product,
    format('{:.2f}', energy_kwh_m2) || if(best.caveat is null, '', '!'),
    format('{:,.0f}', p50_kwh_m2),
    format('{:,.0f}', p90_kwh_m2),
    format('{:.1f}%', sigma_pct),
    format('{:+.1f}%', round(mbe_pct, 1) + 0) || if(is_doubtful, '!', ''),
    case
        when trends.has_break then 'break'
        when trends.fault is not null then 'fault'
        when trends.is_significant then format('{:+.1f}%', slope_pct_per_decade)
        when not trends.is_significant then 'none'
    end
from best
inner join sites using (site_id)
left join (from assessments where horizon_years = 1) using (site_id, product, variable)
left join leads using (site_id)
left join site_trends as trends using (site_id, variable)
order by site_id != ?, site_id
"""
_HEADER = ("Site", "Best estimate", "A day", "P50", "P90", "Sigma", "Raw bias", "Trend")
_LEGEND = (
    "GHI in kWh/m2. P50, P90 and their uncertainty (sigma) are for any one year. Raw bias is that "
    "of the best estimate's source against the station{biases}. Trend is in percent a "
    "decade{trends}."
)
# The sites whose figure is of a series that the best estimate's name does not give away.
_OTHERS = """
select own.product, list(site_id order by site_id) from {figures} as own
inner join (from best_estimates where variable = 'ghi') as best using (site_id)
where {is_other} group by all order by all
"""
_MOST_NAMED = 2
_MARKS = {
    "none": ' A trend of "none" may be chance.',
    "-": " A dash means too little data.",
    "!": " ! marks a caveat; see `sunhouse status`.",
}


def _cut(text: str, room: int) -> str:
    """Names that are alike mostly differ at their ends, so the middle goes."""
    if len(text) <= room:
        return text
    return f"{text[: room // 2 - 1]}..{text[-((room + 1) // 2 - 1) :]}"


def _exceptions(warehouse: duckdb.DuckDBPyConnection, figures: str, is_other: str) -> str:
    found = warehouse.execute(_OTHERS.format(figures=figures, is_other=is_other)).fetchall()
    named = [
        f"{product} at {sites[0] if len(sites) == 1 else f'{len(sites)} sites'}"
        for product, sites in found[:_MOST_NAMED]
    ]
    more = "; the report names the rest" if found[_MOST_NAMED:] else ""
    return f", but it is that of {' and of '.join(named)}{more}" if named else ""


def site_table(
    warehouse: duckdb.DuckDBPyConnection, first: str = ""
) -> tuple[list[str], list[str]]:
    """The header and a line for each site, `first` first; and the legend."""
    prepare_views(warehouse)
    found = warehouse.execute(_SITES, [first]).fetchall()
    if not found:
        return [], []
    rows = [_HEADER, *([plain(cell or "-") for cell in row] for row in found)]
    site, product, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
    room = WIDTH - sum(widths) - 2 * (len(_HEADER) - 1)
    site = min(site, max(room - product, room // 2))
    product = min(product, room - site)
    lines = [
        "  ".join(
            [
                _cut(row[0], site).ljust(site),
                _cut(row[1], product).ljust(product),
                *map(str.rjust, row[2:], widths),
            ]
        )
        for row in rows
    ]
    cells = [cell for row in rows for cell in row[2:]]
    marks = [said for mark, said in _MARKS.items() if any(cell.endswith(mark) for cell in cells)]
    legend = _LEGEND.format(
        biases=_exceptions(warehouse, "leads", "not starts_with(best.product, own.product)"),
        trends=_exceptions(warehouse, "site_trends", "best.product != own.product"),
    )
    return lines, wrapped("".join([legend, *marks]), rest="")
