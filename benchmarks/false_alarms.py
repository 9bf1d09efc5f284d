"""How often each check fires on real records, and which planted faults it finds."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

import sunhouse
from benchmarks import plants, records
from sunhouse.seeds import seed_rows

STUDIES = (
    "sterling",
    "surfrad",
    "delta",
    "madison",
    "champaign",
    "world",
    "europe",
    "knmi",
    "masts",
)
UNSOUND = ("cimis_47", "cimis_155", "cimis_212")
"""docs/accuracy.md gives the evidence against each."""
_HOURLY_HOSTS = {"bon": 2023, "dra": 2023, "sterling": 2001, "pilar": 2017, "albuquerque": 2020}
_MONTHLY_HOSTS = ("nl_de_bilt", "de_hohenpeissenberg", "de_halle")
_MOST_YEARS = 4
_FAULTS = """
select site_id, product, variable, kind, code, effect, from_date, to_date, size_pct
from faults
left join (select site_id, product, variable, kind from series) using (site_id, product, variable)
order by all"""
# Days or months that are whole without QC, and that QC takes away.
_LOSSES = """
select site_id, product, count(*) as n, 100 * avg((value_w_m2 is null)::integer) as lost_pct
from (
    select series_id, 'day' as span, value_w_m2, unscreened_w_m2 from internal.int_source_days
    union all
    select series_id, 'month', value_w_m2, unscreened_w_m2 from internal.int_source_months)
inner join internal.int_source_series using (series_id)
where kind = 'ground' and variable = 'ghi' and unscreened_w_m2 is not null
    and span = if(resolution = 'month', 'month', 'day')
group by all"""


def _with_gaps(rows: pd.DataFrame) -> pd.DataFrame:
    """Without about 9% of each series, in runs of three readings."""
    draws = np.random.default_rng(0).uniform(size=len(rows) // 3 + 1)
    ordered = rows.sort_values(["site_id", "product", "variable", "time"])
    return ordered[np.repeat(draws, 3)[: len(rows)] > 0.09]


def _single_years(rows: pd.DataFrame) -> pd.DataFrame:
    """A few years of each station, each as a site whose only peers are of the same year."""
    rows = rows.assign(year=rows.time.dt.year)
    years = rows[rows.kind == "ground"][["site_id", "year"]].drop_duplicates()
    chosen = years.sample(frac=1, random_state=0).groupby("site_id").head(_MOST_YEARS)
    rows = rows.merge(chosen)
    suffix = "__" + rows.year.astype(str)
    return rows.assign(site_id=rows.site_id + suffix, product=rows["product"] + suffix)


def forms(studies: list[Path]) -> Iterator[tuple[str, pd.DataFrame]]:
    yield "days", records.read(studies, "daily")
    yield "months", records.read(studies, "monthly")
    yield "daylight", records.read(studies, "hourly").query("zenith_deg < 80")
    samples = records.read(studies, "samples")
    yield "gaps", _with_gaps(samples)
    yield "years", _single_years(samples)


def _planted(studies: list[Path]) -> tuple[pd.DataFrame, pd.DataFrame]:
    hours, months = (records.read(studies, table) for table in ("hourly", "monthly"))
    since = hours.time.dt.year - hours.site_id.map(_HOURLY_HOSTS)
    hours = hours[since.isin([0, 1]) & hours.kind.isin(["ground", "satellite"])]
    made = [
        plants.planted(hours, plants.PLANTS),
        plants.planted(months[months.site_id.isin(_MONTHLY_HOSTS)], plants.MONTHLY_PLANTS),
    ]
    rows, cases = (pd.concat(part) for part in zip(*made, strict=True))
    return rows, cases


def _asked(folders: list[Path], query: str) -> pd.DataFrame:
    frames = []
    for folder in folders:
        with sunhouse.connect(folder) as warehouse:
            frames.append(warehouse.execute(query).df())
    found = pd.concat(frames)
    return found.assign(is_sound=~found.site_id.str.split("__").str[0].isin(UNSOUND))


def _built(rows: pd.DataFrame, folder: Path) -> list[Path]:
    records.write(rows, folder)
    sunhouse.refresh(folder, select="faults series")
    return [folder]


def show(built: dict[str, list[Path]], planted: list[Path], cases: pd.DataFrame) -> None:
    faults, losses = (
        pd.concat(_asked(folders, query).assign(form=form) for form, folders in built.items())
        for query in (_FAULTS, _LOSSES)
    )
    sound, stations = faults[faults.is_sound], losses[losses.is_sound].groupby("form", sort=False)
    by_check = sound.groupby(["code", "form"]).site_id.nunique().unstack()
    table = by_check.reindex([row["code"] for row in seed_rows("fault_kinds")], columns=list(built))
    costly = sound[(sound.effect != "warns") & sound.kind.fillna("ground").eq("ground")]
    days = (costly.to_date - costly.from_date).dt.days + 1
    table["days affected"] = (
        days[costly.form == "as given"].groupby(costly.code[costly.form == "as given"]).sum()
    )
    found = cases.merge(_asked(planted, _FAULTS).drop_duplicates(["site_id", "code"]), "left")
    table["found"] = found.groupby("code").effect.count()
    table["of planted"] = found.groupby("code").size()
    print("Sound sites at which each check fires:", table.fillna(0).astype(int), sep="\n")
    summary = {
        "sound stations": stations.size(),
        "with an effect": costly.groupby("form").site_id.nunique(),
        "losing 1% or more": stations.lost_pct.agg(lambda pct: (pct >= 1).sum()),
        "worst loss, %": stations.lost_pct.max().round(1),
    }
    print(pd.DataFrame(summary).reindex(list(built)).fillna(0).to_string())
    print("Every firing:", faults.round({"size_pct": 1}).to_string(index=False), sep="\n")
    print("Every loss of 1% or more:", losses.query("lost_pct >= 1").round(1), sep="\n")
    print("Missed:", *found.site_id[found.effect.isna()])


def study(studies: Path, scratch: Path) -> None:
    """`studies` holds the built studies."""
    given = [studies / name for name in STUDIES]
    built = {"as given": given}
    built |= {form: _built(rows, scratch / form) for form, rows in forms(given)}
    rows, cases = _planted(given)
    with pd.option_context(
        "display.max_rows", None, "display.width", 200, "display.max_columns", None
    ):
        show(built, _built(rows, scratch / "planted"), cases)
