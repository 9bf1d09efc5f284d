"""ISD records for every rule about missing heights, and days with gaps."""

import pandas as pd

from support import tables

PLACE = 42.0, -90.0, -6
STATES = {"FEW": 1, "SCT": 2, "BKN": 3, "OVC": 4, "OBS": 5, "PART": 6, "CLR": 0}
OFFSETS = """
B | 0 | 0 | 0 | 0
BB | 0 5 | 0 5 | 0 10 | 0 10
SB | 0 0 | -5 0 | -10 0 | -10 0
BBB | 0 5 10 | 0 5 10 | 0 5 10 | 0 5 10
SBB | 0 0 5 | -5 0 5 | -10 0 10 | -10 0 10
SSB | 0 0 0 | -5 -3 0 | -8 -4 0 | -16 -10 0
BBBB | 0 6 12 18 | 0 4 4 9 | 0 0 8 8 | 0 0 0 0
SBBB | 0 0 5 10 | -5 0 5 8 | -5 0 5 8 | -8 0 0 0
SSBB | 0 0 0 5 | -5 0 0 8 | -10 -6 0 8 | -13 -8 0 0
SSSB | 0 0 0 0 | -5 -3 0 0 | -10 -7 -3 0 | -18 -12 -6 0
"""
CEILINGS_FT = (3000, 8000, 13000, 21000)
PATTERNS = {row.split()[0]: row.split("|")[1:] for row in OFFSETS.strip().splitlines()}


def record(time, layers=(), ceiling_ft=None, cover="", dew_point="+0100", pressure="09900"):
    """`layers` are (amount, base in feet, then "thin" or "zero")."""
    groups = ""
    for slot, (amount, base_ft, *marks) in enumerate(layers, 1):
        base = "+99999" if base_ft is None else f"+{round(base_ft * 0.3048):05}"
        oktas, character = "00" if "zero" in marks else "99", 3 if "thin" in marks else 9
        groups += f"GD{slot}{STATES[amount]}{oktas}1{base}9{character}"
    groups = f"ADD{groups}{cover and f'GF1{cover}1' + '9' * 18}MA1999999{pressure}1"
    ceiling = {None: 99999, "unlimited": 22000}.get(ceiling_ft) or round(ceiling_ft * 0.3048)
    head = f"99999900001{pd.Timestamp(time):%Y%m%d%H%M}4+42000-090000FM-15+000099999V020"
    return (
        f"{len(groups):04}{head}9999999999{ceiling:05}19N999999999+02001{dew_point}1999999{groups}"
    )


def unknown(*amounts):
    return [(amount, None) for amount in amounts]


CASES = {
    **{
        f"{pattern} {ceiling}": {
            "layers": unknown(*("SCT" if a == "S" else "BKN" for a in pattern)),
            "ceiling_ft": ceiling,
        }
        for pattern in PATTERNS
        for ceiling in CEILINGS_FT
    },
    **{
        f"{amount} {base}": {"layers": [(amount, base)]}
        for amount in ("FEW", "BKN", "OVC")
        for base in (3900, 4000, 10000, 10100, 18000, 18100)
    },
    **{
        f"{n} scattered": {"layers": unknown(*["SCT"] * n), "ceiling_ft": "unlimited"}
        for n in range(1, 6)
    },
    "thin above": {"layers": [("SCT", None), ("SCT", None, "thin")], "ceiling_ft": "unlimited"},
    "thin overcast": {"layers": [("OVC", 25000, "thin")]},
    "five with ceiling": {"layers": unknown("SCT", "SCT", "BKN", "BKN", "OVC"), "ceiling_ft": 8000},
    "some heights": {"layers": [("SCT", 12000), ("OVC", None)], "ceiling_ft": 21000},
    "partly obscured": {"layers": [("PART", 0), ("BKN", 5000)]},
    "obscured": {"layers": [("OBS", 100)]},
    "zero tenths": {"layers": [("BKN", 2000, "zero"), ("SCT", 12000)]},
    "clear": {"layers": unknown("CLR")},
    "cover": {"cover": "0804", "ceiling_ft": "unlimited"},
    "opaque cover": {"cover": "0808", "ceiling_ft": 2000},
    "low ceiling": {"ceiling_ft": 3000},
    "middle ceiling": {"ceiling_ft": 8000},
    "high ceiling": {"ceiling_ft": 13000},
    "no ceiling": {"ceiling_ft": "unlimited"},
}
FIRST_CASE = pd.Timestamp("1950-07-01")


def _days():
    """Local days of July 1990: 1 whole, 2 a short gap, 3 a long one, 4 heights every third hour,
    5 no air data at noon, 6 none all day, 7 a change within the hour, 8 only unlimited ceilings."""
    for local in pd.date_range("1990-07-01", "1990-07-08 23:00", freq="h"):
        day, hour, time = local.day, local.hour, local + pd.Timedelta(hours=6)
        layers = [("OVC", 2000)] if hour < 11 else unknown("CLR")
        if day == 4:
            layers = [("OVC", 20000 if hour % 3 == 0 else None)]
        if day == 8:
            yield record(time, ceiling_ft="unlimited" if 9 < hour < 16 else 3000)
        elif (day, hour) == (5, 12) or day == 6:
            yield record(time, layers, dew_point="+9999", pressure="99999")
        elif not ((day == 2 and hour in (10, 11)) or (day == 3 and hour in (10, 11, 12))):
            yield record(time, layers)
        if (day, hour) == (7, 12):
            yield record(time + pd.Timedelta("45min"), [("OVC", 2000)])


def write(inbox):
    cases = [
        record(FIRST_CASE + pd.Timedelta(hours=n), **case) for n, case in enumerate(CASES.values())
    ]
    winter = [record(t, [("OVC", 2000)]) for t in pd.date_range("1991-01-10", periods=72, freq="h")]
    winter += [
        record(t, [("OVC", 2000)]) for t in pd.date_range("1992-01-10 06:00", periods=24, freq="h")
    ]
    (inbox / "airport.isd").write_text("\n".join([*cases, *_days(), *winter]))
    (inbox / "snow.csv").write_text(
        "USC00000001,19910110,SNWD,100,,,7,\nUSC00000001,19910111,SNWD,0,,,7,\n"
    )
    entry = '[[sources]]\nfiles = "airport.isd"\nsite = "airport"\n'
    return (
        tables.site("airport", *PLACE) + entry + tables.site("ghcnd_usc00000001", 42.2, -90.1, -6)
    )
