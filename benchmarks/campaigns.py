"""Cuts short campaigns from long ground records, and scores what Sunhouse makes of each.

Every campaign is a site of one workspace, which is refreshed as a user's would be. It is scored on
the ground's hours outside the twelve months from its start.
"""

import json
from pathlib import Path

import numpy as np
import pandas as pd

import sunhouse

LENGTHS = 4, 6, 12
_HOURS = """
select site_id, start_utc, start_local, product, kind, variable, value_w_m2
from hourly inner join series using (site_id, product, variable)
where is_usable and kind != 'corrected' and variable in ('ghi', 'dni')"""
_SCORES = """
with
    errors as (
        select campaigns.site_id, hourly.product, variable,
            100 * (sum(value_w_m2) / sum(truth) - 1) as error_pct,
            sqrt(avg((value_w_m2 - truth) ^ 2) filter (is_daylight)) as rmse_w_m2
        from hourly
        inner join campaigns using (site_id)
        inner join truths using (station, variable, start_utc)
        where is_usable and not (start_local >= start and start_local < start + interval 1 year)
        group by all
    ),
    stated as (
        select site_id, product, variable, sigma_pct, 'best estimate' as series
        from uncertainty_budget where source = 'product' and horizon_years = 1
        union all
        select site_id, product, variable, sigma_pct, replace(product, site_id || ' ', '')
        from internal.int_adapted_errors
    )
select site_id, station, months, variable, series, own.product, own.error_pct, sigma_pct,
    raw.error_pct as raw_error_pct, own.rmse_w_m2 / raw.rmse_w_m2 as rmse_ratio
from stated
inner join errors as own using (site_id, product, variable)
inner join campaigns using (site_id)
inner join errors as raw using (site_id, variable)
-- What is fused is set beside the better of its products.
where raw.product in products and (starts_with(own.product, raw.product) or own.product = 'fused')
qualify row_number() over (partition by site_id, variable, series order by raw.rmse_w_m2) = 1"""


def _records(studies: list[Path]) -> list[tuple[pd.Series, pd.DataFrame]]:
    """Each station with its hours, over the span that the ground and all its products share."""
    found = []
    for folder in studies:
        with sunhouse.connect(folder) as warehouse:
            hours, sites = warehouse.execute(_HOURS).df(), warehouse.execute("from sites").df()
        hours["product"] = hours["product"].where(hours.kind != "ground", "ground")
        for _, site in sites.sort_values("site_id").iterrows():
            own = hours[hours.site_id == site.site_id]
            spans = own.groupby("product").start_local.agg(["min", "max"])
            own = own[own.start_local.between(spans["min"].max(), spans["max"].min())]
            found.append((site, own))
    return found


def _starts(hours: pd.DataFrame) -> pd.DatetimeIndex:
    """Each quarter that has a year of record after it; every third, where there are many."""
    first, last = hours.start_local.agg(["min", "max"])
    slack = pd.Timedelta(days=20)
    starts = pd.date_range(
        first - slack, last + slack - pd.DateOffset(years=1), freq="QS", normalize=True
    )
    return starts[:: 3 if len(starts) > 12 else 1]


def _entry(name: str, site: pd.Series, columns: list[str], kinds: pd.Series) -> str:
    place = "".join(
        f"{key} = {site[key]}\n" for key in ("latitude", "longitude", "elevation_m", "utc_offset_h")
    )
    series = []
    for column in columns:
        product, variable = column.split(".")
        # Products are named for their campaign, so that no campaign is another's witness.
        given = {
            "column": column,
            "product": f"{name} {product}",
            "kind": kinds[product],
            "variable": variable,
        }
        series.append("{ " + ", ".join(f"{k} = {json.dumps(v)}" for k, v in given.items()) + " }")
    return (
        f'[sites.{name}]\n{place}[[sources]]\nfiles = "{name}.parquet"\nsite = "{name}"\n'
        f'time = "start_utc"\ntime_zone = "UTC"\nstamp = "start"\nseries = [{", ".join(series)}]\n'
    )


def write(studies: list[Path], folder: Path) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Makes the workspace. Returns the campaigns, and the whole ground records."""
    (folder / "inbox").mkdir(parents=True, exist_ok=True)
    campaigns, truths, entries = [], [], []
    for site, hours in _records(studies):
        truths.append(hours[hours["product"] == "ground"])
        wide = hours.assign(column=hours["product"] + "." + hours.variable).pivot(
            index=["start_utc", "start_local"], columns="column", values="value_w_m2"
        )
        wide = wide.reset_index("start_local")
        local, products = wide.pop("start_local"), sorted(set(hours["product"]) - {"ground"})
        kinds = hours.groupby("product").kind.first()
        for start in _starts(hours):
            for months in LENGTHS:
                name, cut = f"{site.site_id}_{start:%Y_%m}_{months}", wide.copy()
                is_outside = (local < start) | (local >= start + pd.DateOffset(months=months))
                cut.loc[is_outside, cut.columns.str.startswith("ground")] = np.nan
                cut.reset_index().to_parquet(folder / "inbox" / f"{name}.parquet")
                entries.append(_entry(name, site, list(cut.columns), kinds))
                campaigns.append(
                    (name, site.site_id, start, months, [f"{name} {p}" for p in products])
                )
    (folder / "sunhouse.toml").write_text("\n".join(entries))
    return (
        pd.DataFrame(campaigns, columns=["site_id", "station", "start", "months", "products"]),
        pd.concat(truths).rename(columns={"site_id": "station", "value_w_m2": "truth"})[
            ["station", "variable", "start_utc", "truth"]
        ],
    )


def scored(folder: Path, campaigns: pd.DataFrame, truths: pd.DataFrame) -> pd.DataFrame:
    with sunhouse.connect(folder) as warehouse:
        warehouse.register("campaigns", campaigns)
        warehouse.register("truths", truths)
        return warehouse.execute(_SCORES).df()


def _summary(cases: pd.DataFrame) -> pd.Series:
    return pd.Series(
        {
            "campaigns": len(cases),
            "raw RMS %": np.sqrt((cases.raw_error_pct**2).mean()),
            "RMS %": np.sqrt((cases.error_pct**2).mean()),
            "worst %": cases.error_pct.abs().max(),
            "median sigma %": cases.sigma_pct.median(),
            "covered %": 100 * (cases.error_pct.abs() <= 1.645 * cases.sigma_pct).mean(),
            "worst RMSE / raw": cases.rmse_ratio.max(),
        }
    )


def show(scores: pd.DataFrame) -> None:
    each = scores[scores.series.str.endswith("_corrected")].assign(series="all corrected")
    table = pd.concat([scores, each]).groupby(["variable", "series", "months"]).apply(_summary)
    print(table.round(2).to_string())
    sigmas = scores.groupby(["site_id", "product", "variable"]).sigma_pct.agg(["count", np.ptp])
    both = sigmas[sigmas["count"] == 2]
    print(
        f"The budget has the adaptation's sigma in {(both.ptp < 1e-9).sum()} of {len(both)} cases."
    )


def study(studies: list[Path], folder: Path) -> None:
    """`studies` are built workspaces with hourly ground data and estimates."""
    campaigns, truths = write(studies, folder)
    sunhouse.refresh(folder, select="+uncertainty_budget +hourly")
    show(scored(folder, campaigns, truths))
