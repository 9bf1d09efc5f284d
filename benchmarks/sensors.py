"""Plants faults in real stations' records, and scores what `sensor_faults` makes of each.

Every case is a site of one workspace, with a product of its own, so that it has no neighbours.
"""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

import sunhouse

STATIONS = {
    "surfrad": ("nsrdb", "hourly", ["bon", "dra", "gcm", "tbl"]),
    "sterling": ("suny", "hourly", ["sterling"]),
    "delta": ("spatial_cimis", "daily", ["cimis_6", "cimis_121", "cimis_140"]),
}
STEP, DRIFT = 0.08, 0.05
SLACK_DAYS = {"step": 42, "drift": 183}
_RECORD = """
select {time} as time, max(value_w_m2) filter (kind = 'ground') as ground,
    max(value_w_m2) filter (product = $product) as estimate
from {table} inner join series using (site_id, product, variable)
where site_id = $site and variable = 'ghi' {usable}
    and (site_id != 'sterling' or year(time) between 2000 and 2003)
group by all order by all"""
_ENTRY = """
[sites.{name}]
{place}
[[sources]]
files = "{name}.parquet"
site = "{name}"
time = "time"
time_zone = "{zone}"
stamp = "start"
series = [
  {{ column = "ground", product = "ground", kind = "ground" }},
  {{ column = "estimate", product = "{name}", kind = "satellite" }},
]"""


def _cases(record: pd.DataFrame) -> Iterator[tuple[str, pd.Timestamp, pd.DataFrame]]:
    first, last = record.time.min(), record.time.max()
    yield "untouched", first, record
    middle = first + (last - first) / 2
    for sign in (-1, 1):
        moved = np.where(record.time >= middle, 1 + sign * STEP, 1)
        yield "step in the product", middle, record.assign(estimate=record.estimate * moved)
        for share in (0.3, 0.45, 0.7):
            date = first + share * (last - first)
            moved = np.where(record.time >= date, 1 + sign * STEP, 1)
            yield "step", date, record.assign(ground=record.ground * moved)
        for share in (0, 0.2):
            date = first + share * (last - first)
            years = np.maximum((record.time - date).dt.days, 0) / 365.25
            yield "drift", date, record.assign(ground=record.ground * (1 + sign * DRIFT * years))


def write(studies: Path, folder: Path) -> pd.DataFrame:
    """Makes the workspace from built `studies`. Sterling gives 2000-03. Returns the cases."""
    (folder / "inbox").mkdir(parents=True, exist_ok=True)
    cases, entries = [], []
    for study_name, (product, table, site_ids) in STATIONS.items():
        time, usable, zone = (
            ("start_utc", "and is_usable", "UTC") if table == "hourly" else ("date", "", "site")
        )
        query = _RECORD.format(time=time, table=table, usable=usable)
        with sunhouse.connect(studies / study_name) as warehouse:
            sites = warehouse.execute("from sites").df().set_index("site_id")
            for site_id in site_ids:
                record = warehouse.execute(query, {"product": product, "site": site_id}).df()
                keys = ["latitude", "longitude", "elevation_m", "utc_offset_h"]
                place = "\n".join(f"{key} = {sites.loc[site_id, key]}" for key in keys)
                for number, (planted, date, rows) in enumerate(_cases(record)):
                    name = f"{site_id}_{number}"
                    rows.to_parquet(folder / "inbox" / f"{name}.parquet", index=False)
                    entries.append(_ENTRY.format(name=name, place=place, zone=zone))
                    cases.append((name, planted, date))
    (folder / "sunhouse.toml").write_text("\n".join(entries))
    return pd.DataFrame(cases, columns=["site_id", "planted", "date"])


def scored(folder: Path, cases: pd.DataFrame) -> pd.DataFrame:
    with sunhouse.connect(folder) as warehouse:
        rows = cases.merge(warehouse.execute("from sensor_faults").df(), "left", "site_id")
    start, end = ((rows[edge] - rows.date).dt.days.abs() for edge in ("from_date", "to_date"))
    # A step that brings a station nearer its product ends the period that is called wrong.
    off = start.where(rows.planted == "drift", np.minimum(start, end))
    rows["reported"] = rows.kind.notna()
    rows["as planted"] = rows.kind == rows.planted
    rows["and dated"] = rows["as planted"] & (off <= rows.planted.map(SLACK_DAYS))
    rows["days off"] = off.where(rows["as planted"])
    counted = {"reported": "any", "as planted": "any", "and dated": "any", "days off": "min"}
    return rows.groupby(["planted", "site_id"]).agg(counted)


def show(scores: pd.DataFrame) -> None:
    groups = scores.groupby("planted")
    table = groups.sum().assign(**{"days off": groups["days off"].median(), "of": groups.size()})
    print(table.rename(columns={"days off": "median days off"}).to_string())


def study(studies: Path, folder: Path) -> None:
    cases = write(studies, folder)
    sunhouse.refresh(folder, select="+sensor_faults")
    show(scored(folder, cases))
