"""A lineage as lines of text: whole, or its main routes."""

from collections.abc import Iterator
from heapq import heappop, heappush

from sunhouse.lineage.queries import Origin
from sunhouse.lineage.tracing import Lineage, label
from sunhouse.summary import paragraph

Route = tuple[Origin, ...]
_CHANGE_OF_KIND = 3
"""A step from a measure to a time or a key counts as this many changes of name."""


def whole(lineage: Lineage, start: Origin) -> list[str]:
    seen: set[Origin] = set()
    lines = list(lineage.tree(start, seen))
    raw = sorted(label(origin) for origin in seen if origin[0] in lineage.raw_sizes)
    return [*lines, "", *_sources(raw)]


def on_a_screen(lineage: Lineage, start: Origin, height: int) -> list[str]:
    """If the whole is too long, one route to each raw table, for as long as they fit."""
    if len(lines := whole(lineage, start)) <= height:
        return lines
    routes = list(_direct_routes(lineage, start))
    to_raw: dict[str, Route] = {}
    for _, route in sorted(routes, key=lambda r: (r[0], -lineage.raw_sizes.get(r[1][-1][0], 0))):
        if route[-1][0] in lineage.raw_sizes:
            to_raw.setdefault(route[-1][0], route)
    shown: set[Route] = {(start,)}
    sources = _sources(list(to_raw))
    for route in to_raw.values():
        grown = shown | {route[:length] for length in range(1, len(route) + 1)}
        if len(shown) > 1 and len(grown) + len(sources) + 2 > height:
            break
        shown = grown
    return [
        *("  " * (len(route) - 1) + label(route[-1]) for route in sorted(shown)),
        "",
        *sources,
        f"The most direct routes: {len(shown)} of {len(routes)} steps. --all shows every one.",
    ]


def _direct_routes(lineage: Lineage, start: Origin) -> Iterator[tuple[int, Route]]:
    """To each origin, the route on which the column changes least, with how much it does."""
    reached: set[Origin] = set()
    waiting: list[tuple[int, int, Route]] = [(0, 0, (start,))]
    while waiting:
        n_changes, length, route = heappop(waiting)
        if (origin := route[-1]) not in reached:
            reached.add(origin)
            yield n_changes, route
            for parent in lineage.steps_from(origin):
                is_other_kind = (parent in lineage.measures) != (origin in lineage.measures)
                more = (parent[1] != origin[1]) + _CHANGE_OF_KIND * is_other_kind
                heappush(waiting, (n_changes + more, length + 1, (*route, parent)))


def _sources(names: list[str]) -> list[str]:
    return paragraph(f"From: {', '.join(names) or 'counts or constants alone'}", "").splitlines()
