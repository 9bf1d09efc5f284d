"""Files made for simulation programs: who made their values, and whether their year is typical."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from sunhouse.flows.readers.text import Integers, commonest
from sunhouse.flows.readers.text.stamps import Stamps
from sunhouse.flows.readers.text.timeline import Timeline
from sunhouse.flows.shapes import Part
from sunhouse.flows.shapes.samples import Samples
from sunhouse.flows.shapes.stations import Station
from sunhouse.settings.sources import Kind
from sunhouse.udfs.sun import cos_zenith, substeps

_KINDS: dict[Kind, str] = {
    "satellite": r"nsrdb|psm|suny|solargis|solar ?anywhere|solcast|pvgis|sarah|satellite",
    "ground": r"\b(measured|measurements?|ground|midc|surfrad|bsrn)\b",
}
_TYPICAL = r"t[mgd]y|typical|iwec|cwec|swera|\btry\b|ishrae|cswd|meteonorm|\bmn\d|\bp\d\d\b"


def is_ours(source_name: str) -> bool:
    """Whether Sunhouse wrote the file. The name of any product may follow its own."""
    return source_name.startswith("Sunhouse ")


def kind_of(source_name: str) -> Kind:
    """By the header's word for its source. Only what calls itself measured may judge others."""
    fitting = (kind for kind, words in _KINDS.items() if re.search(words, source_name.lower()))
    kind: Kind = next(fitting, "model")
    return "model" if kind == "ground" and is_ours(source_name) else kind  # Its gaps were filled.


def names_typical_year(source_name: str) -> bool:
    return bool(
        re.search(" typical year" if is_ours(source_name) else _TYPICAL, source_name.lower())
    )


def _whole_months(timeline: Timeline) -> Integers:
    months, counts = np.unique(timeline.starts.astype("datetime64[M]"), return_counts=True)
    whole: Integers = months[counts > counts.max() / 2].astype(np.int64)
    return whole


def mixes_years(timeline: Timeline) -> bool:
    """Each calendar month once, from years that do not follow one another."""
    months = _whole_months(timeline)
    return len(months) == len(set(months % 12)) == 12 and int(np.ptp(months)) > 11


def repeats_months(timeline: Timeline) -> bool:
    """A calendar month comes twice, as it cannot in a typical year."""
    months = _whole_months(timeline)
    return len(months) > len(set(months % 12))


def one_year_a_month(stamps: Stamps) -> Stamps:
    """A typical year that was put together in UTC changes its year hours before a month ends."""
    months = stamps.seconds.astype("datetime64[s]").astype("datetime64[M]").astype(np.int64)
    usual = months.copy()
    for month in np.unique(months % 12):
        usual[months % 12 == month] = commonest(months[months % 12 == month])
    old, new = (m.astype("datetime64[M]").astype("datetime64[s]") for m in (months, usual))
    return replace(stamps, seconds=stamps.seconds + (new - old).astype(float))


def with_global(parts: Iterable[Part], station: Station) -> Iterator[Part]:
    """The parts, and GHI from DNI and DHI where a file gives just those, as simulators need."""
    parts = list(parts)
    series = {part.variable: part for part in parts if isinstance(part, Samples)}
    own, beam, diffuse = series.get("ghi"), series.get("dni"), series.get("dhi")
    if not beam or not diffuse or (own and (own.values_w_m2 > 0).any()) or beam.is_site_time:
        yield from parts
        return
    length_s = 0 if beam.is_snapshot or isinstance(beam.step, str) else beam.step
    instants = substeps(beam.starts, np.full(len(beam.starts), float(length_s)))
    mu = cos_zenith(instants, np.array(station.latitude), np.array(station.longitude)).clip(0)
    # The beam's mean over an interval all arrives while the sun is up.
    sunlit_mu = mu.sum(axis=0) / np.maximum((mu > 0).sum(axis=0), 1)
    total = diffuse.values_w_m2 + beam.values_w_m2 * sunlit_mu
    yield from (part for part in parts if part is not own)
    yield replace(diffuse, variable="ghi", values_w_m2=total)
