"""METAR's cloud groups, as they are written around the world."""

import re

import numpy as np

from sunhouse.flows.readers.airport.sky import cover_code

GENERA = "CI|CC|CS|AC|AS|NS|SC|ST|CU|CB|TCU|ACC|SF|CF"
CLOUD_GROUP = rf"FEW|SCT|BKN|OVC|^VV|^(CLR|SKC|NCD|NSC|CAVOK)|^[1-9]({GENERA})\d{{3}}$"
"""What every group that gives an amount of cloud has. `///015` and `//////CB` give none."""

_CLEAR = {"CLR": "CLR", "SKC": "CLR", "NCD": "CLR", "NSC": "NSC", "CAVOK": "NSC"}
_LAYER = re.compile(r"(FEW|SCT|BKN|OVC|^VV)(.*?)(?=FEW|SCT|BKN|OVC|$)")
_BASE = re.compile(r"(?:(\d{3})|/+)[A-Z/+-]*")
_OKTAS = re.compile(rf"([1-9])(?:{GENERA})(\d{{3}})")
_AMOUNTS = ("", "FEW", "SCT", "BKN", "OVC", "OBS")


def layers_of(group: str) -> tuple[str | None, bool]:
    """The group in the words of the report shape, and whether it is sound.

    A genus or slashes may follow the base. A garbled base is left unknown.
    """
    if clear := _CLEAR.get(group.rstrip("/")):
        return clear, True
    if old := _OKTAS.fullmatch(group):
        return _AMOUNTS[cover_code(np.array([float(old[1])]))[0][0]] + old[2], True
    layers = [(amount, _BASE.fullmatch(rest)) for amount, rest in _LAYER.findall(group)]
    words = [a.replace("VV", "OBS") + ((base and base[1]) or "///") for a, base in layers]
    return " ".join(words) or None, any(base for _, base in layers)
