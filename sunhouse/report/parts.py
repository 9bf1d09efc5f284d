"""What pages are made of: charts, tables and notes."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, ClassVar

from sunhouse.report.reading import Record, Rows, Site, label

Spec = dict[str, Any]

# Okabe and Ito's colours. Each goes with a dash, a symbol and a pattern, for pages without colour.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#666666")
DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot")
SYMBOLS = ("circle", "square-open", "diamond", "triangle-up-open", "x", "circle-open", "star")
PATTERNS = ("", "/", ".", "x", "-", "\\", "+")
DIVERGING = [[0, "#4393c3"], [0.25, "#a7d0e4"], [0.5, "#f4f4f4"], [0.75, "#f7b799"], [1, "#d6604d"]]
SEQUENTIAL = "Viridis"
MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]
MONTH_AXIS = {"tickvals": list(range(1, 13)), "ticktext": MONTHS, "range": [0.4, 12.6]}
YEAR_AXIS = {"tickformat": "d", "showgrid": False}
W_M2, KWH_M2, MJ_M2 = (f"{unit}/m\N{SUPERSCRIPT TWO}" for unit in ("W", "kWh", "MJ"))
_NUMBER = re.compile(r"(at least )?[-+]?[\d,.]+[%*]?( (to|of) [-+]?[\d,.]+)?|\N{EN DASH}|")


@dataclass(frozen=True)
class Chart:
    """A trace with `meta` shows only while that one of `choices` is picked; `chosen` is at first.

    An extra is folded away at the end of its section, and is printed only if it is unfolded.
    """

    kind: ClassVar[str] = "chart"
    title: str
    caption: str
    traces: list[Spec]
    x_title: str
    y_title: str
    layout: Spec = field(default_factory=dict)
    is_wide: bool = False
    is_extra: bool = False
    choices: Sequence[str] = ()
    chosen: int = 0

    def __bool__(self) -> bool:
        return bool(self.traces)

    @property
    def figure(self) -> Spec:
        axes = {
            f"{axis}axis": {"title": {"text": title}} | self.layout.get(f"{axis}axis", {})
            for axis, title in (("x", self.x_title), ("y", self.y_title))
        }
        return {"data": self.traces, "layout": self.layout | axes}


@dataclass(frozen=True)
class Table:
    kind: ClassVar[str] = "table"
    title: str
    caption: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    is_wide: bool = True
    is_extra: bool = False

    def __bool__(self) -> bool:
        return bool(self.rows)

    @property
    def classes(self) -> list[str]:
        """For each column: numbers, short words, or sentences."""
        return [
            "number"
            if all(map(_NUMBER.fullmatch, column))
            else "prose"
            if max(map(len, column)) > 32
            else "word"
            for column in zip(*self.rows, strict=True)
        ]


@dataclass(frozen=True)
class Notes:
    """Sentences. Those that warn are set apart."""

    kind: ClassVar[str] = "notes"
    sentences: Sequence[str]
    title: str = ""
    is_warning: bool = False
    is_extra: bool = False

    def __bool__(self) -> bool:
        return bool(self.sentences)


Part = Chart | Table | Notes
Parts = Iterator[Part]


def _cell(record: Record, template: str) -> str:
    if any(record[name] is None for name in re.findall(r"{(\w+)", template)):
        return ""
    return template.format_map(record)


def table(
    title: str,
    caption: str,
    records: Iterable[Record],
    columns: Mapping[str, str],
    about: Mapping[str, str] | None = None,
    **more: bool,
) -> Table:
    """`columns` maps headings to format strings, and `about` maps some to a sentence of caption.

    A column with no value is left out, and so is its sentence.
    """
    rows = [[_cell(record, form) for form in columns.values()] for record in records]
    kept = {name: n for n, name in enumerate(columns) if any(row[n] for row in rows)}
    said = [sentence for name, sentence in (about or {}).items() if name in kept]
    cells = [[row[n] for n in kept.values()] for row in rows]
    return Table(title, " ".join([caption, *said]), list(kept), cells, **more)


def by_month(rows: Rows, lines: Mapping[str, str]) -> tuple[list[str], list[list[str]]]:
    """A table's header and rows: a column for each of `rows`, by its `month`; 0 is the year."""
    records = list(rows)
    cells = [[title, *(_cell(row, form) for row in records)] for title, form in lines.items()]
    header = ["", *(["Year", *MONTHS][month] for month in rows["month"])]
    return header, [row for row in cells if any(row[1:])]


def findings(site: Site, *topics: str) -> Rows:
    return site("from findings order by position, product, message").where("topic", *topics)


def notes(rows: Iterable[Record], **more: Any) -> Notes:
    return Notes([row["message"] for row in rows], **more)


def line(x: Sequence[Any], y: Sequence[Any], name: str, mode: str = "lines", **more: Any) -> Spec:
    return {"type": "scatter", "mode": mode, "x": x, "y": y, "name": label(name), **more}


def style(n: int, size: float = 7, width: float = 1.8) -> Spec:
    """For the nth line of a chart."""
    colour = COLOURS[n % len(COLOURS)]
    return {
        "line": {"color": colour, "dash": DASHES[n % len(DASHES)], "width": width},
        "marker": {"color": colour, "symbol": SYMBOLS[n % len(SYMBOLS)], "size": size},
    }


def bars(x: Sequence[Any], y: Sequence[Any], name: str, n: int = 0, **more: Any) -> Spec:
    colour = COLOURS[n % len(COLOURS)]
    marker = {
        "color": colour,
        "pattern": {"shape": PATTERNS[n % len(PATTERNS)], "size": 5, "solidity": 0.35},
        "line": {"color": colour, "width": 1},
    }
    return {"type": "bar", "x": x, "y": y, "name": label(name), "marker": marker, **more}


def guide(x: Sequence[Any], y: Sequence[Any], name: str, **more: Any) -> Spec:
    return line(x, y, name, line={"color": "#333", "width": 1}, **more)


def year_axis(years: Sequence[int]) -> Spec:
    """Over a few years, Plotly would mark the half years too."""
    return YEAR_AXIS | ({"dtick": 1} if years and max(years) - min(years) < 8 else {})


def second_axis(title: str) -> Spec:
    placing = {"overlaying": "y", "side": "right", "showgrid": False, "rangemode": "tozero"}
    return {"title": {"text": title}, "tickmode": "auto", **placing}


def colour_bar(unit: str) -> Spec:
    return {"title": {"text": unit, "side": "right"}, "thickness": 10, "outlinewidth": 0}


def heatmap(x: Sequence[Any], y: Sequence[Any], z: Sequence[Any], unit: str, **more: Any) -> Spec:
    hover = f"%{{x}}, %{{y}}: %{{z:.3~g}} {unit}<extra></extra>"
    looks = {"colorscale": SEQUENTIAL, "colorbar": colour_bar(unit), "hovertemplate": hover}
    return {"type": "heatmap", "x": x, "y": y, "z": z, "hoverongaps": False, **looks, **more}


SIGNS = "Red reads high; blue, marked with a dash, reads low."


def signed_heatmap(
    x: Sequence[float], y: Sequence[float], z: Sequence[float | None], unit: str, limit: float
) -> list[Spec]:
    """On even bins, lest a cell stretch over its missing neighbours. `SIGNS` is its caption."""
    axes = []
    for values in (x, y):
        present = sorted(set(values))
        step = min((b - a for a, b in pairwise(present)), default=1)
        count = round((present[-1] - present[0]) / step) + 1
        axes.append([round(present[0] + n * step, 4) for n in range(count)])
    cells = dict(zip(zip(x, y, strict=True), z, strict=True))
    mesh = [[cells.get((across, up)) for across in axes[0]] for up in axes[1]]
    low = [place for place, value in cells.items() if value is not None and value < -limit / 10]
    dash = {"symbol": "line-ew", "size": 3, "line": {"width": 1, "color": "#111"}}
    marks = line([p[0] for p in low], [p[1] for p in low], "", "markers", marker=dash)
    return [
        heatmap(axes[0], axes[1], mesh, unit, colorscale=DIVERGING, zmin=-limit, zmax=limit),
        *([marks | {"hoverinfo": "skip", "showlegend": False}] if low else []),
    ]


def symmetric_limit(values: Sequence[float | None], least: float = 1) -> float:
    """An end for a centred scale that a few wild values do not stretch."""
    sizes = sorted(abs(value) for value in values if value is not None)
    return max(sizes[int(0.95 * (len(sizes) - 1))], least) if sizes else least
