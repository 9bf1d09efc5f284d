"""What pages are made of: queries, charts and tables."""

import html
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

import duckdb

Spec = dict[str, Any]

# Okabe and Ito's colours, and two scales that also survive colour blindness.
COLOURS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#666666", "#000000")
DIVERGING = [[0, "#2166ac"], [0.25, "#92c5de"], [0.5, "#f4f4f4"], [0.75, "#f4a582"], [1, "#b2182b"]]
SEQUENTIAL = "Viridis"
MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]
W_M2, KWH_M2 = "W/m\N{SUPERSCRIPT TWO}", "kWh/m\N{SUPERSCRIPT TWO}"


def _plain(value: Any) -> Any:
    """As plotly takes it. It reads tags in text, so users' text is escaped."""
    if isinstance(value, float):
        return float(f"{value:.6g}") if math.isfinite(value) else None
    if isinstance(value, date):
        return value.isoformat()
    return label(value) if isinstance(value, str) else value


def label(text: str) -> str:
    return html.escape(text, quote=False).replace("%{", "%&#123;")


@dataclass(frozen=True)
class Rows:
    names: list[str]
    rows: list[tuple[Any, ...]]

    def __bool__(self) -> bool:
        return bool(self.rows)

    def __getitem__(self, name: str) -> list[Any]:
        """A column, ready for a chart."""
        return [_plain(row[self.names.index(name)]) for row in self.rows]

    def by(self, name: str) -> Iterator[tuple[Any, "Rows"]]:
        groups: dict[Any, list[tuple[Any, ...]]] = {}
        for row in self.rows:
            groups.setdefault(row[self.names.index(name)], []).append(row)
        return ((key, Rows(self.names, rows)) for key, rows in groups.items())


@dataclass(frozen=True)
class Reader:
    """Runs queries, in which `$site` is the page's site."""

    warehouse: duckdb.DuckDBPyConnection
    site_id: str | None = None

    def __call__(self, query: str, **given: object) -> Rows:
        cursor = self.warehouse.execute(
            query, given | ({"site": self.site_id} if "$site" in query else {})
        )
        return Rows([column[0] for column in cursor.description], cursor.fetchall())


@dataclass(frozen=True)
class Chart:
    title: str
    caption: str
    traces: list[Spec]
    x_title: str
    y_title: str
    layout: Spec = field(default_factory=dict)
    is_wide: bool = False

    @property
    def figure(self) -> Spec:
        axes = {
            f"{axis}axis": {"title": {"text": title}, "automargin": True, "gridcolor": "#e8e8e8"}
            | self.layout.get(f"{axis}axis", {})
            for axis, title in (("x", self.x_title), ("y", self.y_title))
        }
        common = {
            "colorway": COLOURS,
            "font": {"family": "system-ui, sans-serif", "size": 12},
            "margin": {"l": 55, "r": 15, "t": 30, "b": 45},
            "legend": {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom"},
            "hovermode": "closest",
        }
        return {"data": self.traces, "layout": common | self.layout | axes}


@dataclass(frozen=True)
class Table:
    title: str
    caption: str
    rows: Rows

    @property
    def cells(self) -> Iterator[list[tuple[str, bool]]]:
        """Each cell's text, and whether it is a number."""
        for row in self.rows.rows:
            yield [(_cell(value), not isinstance(value, str)) for value in row]


def _cell(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "" if value is None else f"{value:,}" if isinstance(value, int) else str(value)


Parts = Iterator[Chart | Table]


def line(x: Sequence[Any], y: Sequence[Any], name: str, mode: str = "lines", **more: Any) -> Spec:
    return {"type": "scatter", "mode": mode, "x": x, "y": y, "name": label(name), **more}


def guide(x: Sequence[Any], y: Sequence[Any], name: str) -> Spec:
    return line(x, y, name, line={"color": "#555", "dash": "dot", "width": 1.5})


def colour_bar(unit: str) -> Spec:
    return {"title": {"text": unit, "side": "right"}, "thickness": 12, "outlinewidth": 0}


def heatmap(rows: Rows, unit: str, limit: float | None = None, **more: Any) -> Spec:
    """From columns x, y and z. With a limit, the scale is centred on zero."""
    scale = (
        {"colorscale": DIVERGING, "zmin": -limit, "zmax": limit}
        if limit
        else {"colorscale": SEQUENTIAL}
    )
    axes = {axis: rows[axis] for axis in "xyz"}
    hover = {
        "hoverongaps": False,
        "hovertemplate": f"%{{x}}, %{{y}}: %{{z:.3~g}} {unit}<extra></extra>",
    }
    return {"type": "heatmap", **axes, **scale, **hover, "colorbar": colour_bar(unit), **more}


def symmetric_limit(values: Sequence[float | None], least: float = 1) -> float:
    """An end for a centred scale that a few wild values do not stretch."""
    sizes = sorted(abs(value) for value in values if value is not None)
    return max(sizes[int(0.95 * (len(sizes) - 1))], least) if sizes else least


MONTH_AXIS = {"tickvals": list(range(1, 13)), "ticktext": MONTHS, "range": [0.5, 12.5]}
