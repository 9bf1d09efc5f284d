"""What a user would otherwise write: pandas, pvlib's default sun position, pvanalytics' limits.

They do less than Sunhouse does, and store nothing but their results.
"""

import sys
import tomllib
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
import pvlib
from pvanalytics.quality import gaps, irradiance
from scipy import stats


def _sites(folder: Path) -> Iterator[tuple[str, dict, list[Path]]]:
    settings = tomllib.loads((folder / "sunhouse.toml").read_text())
    for source in settings["sources"]:
        yield (
            source["site"],
            settings["sites"][source["site"]],
            sorted((folder / "inbox").glob(source["files"])),
        )


def _scores(pairs: pd.DataFrame) -> dict[str, float]:
    error = pairs.satellite - pairs.ground
    return {
        "n": len(pairs),
        "mbe_w_m2": error.mean(),
        "mae_w_m2": error.abs().mean(),
        "rmse_w_m2": np.sqrt((error**2).mean()),
        "r": pairs.satellite.corr(pairs.ground),
        "ksi_w_m2": stats.wasserstein_distance(pairs.satellite, pairs.ground),
    }


def validation(folder: Path) -> Iterator[dict]:
    for site_id, site, paths in _sites(folder):
        data = pd.concat(pd.read_csv(path, index_col="time", parse_dates=True) for path in paths)
        place, half = (site["latitude"], site["longitude"]), pd.Timedelta("30min")
        middle = pvlib.solarposition.get_solarposition(data.index + half, *place).set_axis(
            data.index
        )
        start = pvlib.solarposition.get_solarposition(data.index, *place).zenith
        normal = pvlib.irradiance.get_extra_radiation(data.index)
        is_sound = irradiance.check_ghi_limits_qcrad(data.ground, middle.zenith, normal)
        is_sound &= ~(gaps.stale_values_round(data.ground, window=4) & (middle.zenith < 85))
        data["k"] = data.ground / (0.75 * normal * np.cos(np.radians(middle.zenith)))
        is_high = (start <= 80) & (start.shift(-1) <= 80)
        local = data.index + pd.Timedelta(hours=site["utc_offset_h"])
        data = data.assign(
            year=local.year, month=local.month, day=local.normalize(), zenith=middle.zenith
        )
        pairs, is_morning = data[is_high & is_sound], middle.azimuth[is_high & is_sound] < 180
        days = data[is_sound].groupby("day")[["ground", "satellite"]].mean()
        subsets = {
            "no_qc": data[is_high],
            "all": pairs,
            "summer_mornings": pairs[is_morning & pairs.month.between(6, 9)],
            "evenings": pairs[~is_morning & (pairs.zenith > 65)],
            "daily": days,
            "monthly": days.resample("MS").mean(),
            **dict(iter(pairs.groupby("year"))),
            **dict(iter(pairs.groupby(pairs.month % 12 // 3))),
            **dict(iter(pairs.groupby(pd.cut(pairs.k, [0, 0.6, 0.9, 9])))),
        }
        yield from (
            {"site_id": site_id, "subset": name} | _scores(rows) for name, rows in subsets.items()
        )


def _cloud_transmittance(reports: pd.DataFrame) -> pd.Series:
    total = pd.Series(1.0, reports.index)
    for slot in (1, 2):
        coverage = reports[f"skyc{slot}"].map({"FEW": 0.3, "SCT": 0.3, "BKN": 0.7, "OVC": 1.0})
        band = np.digitize(reports[f"skyl{slot}"].fillna(0), [4000, 10001, 18001])
        passed = np.where(
            coverage == 1,
            np.take([0.31, 0.41, 0.46, 0.67], band),
            np.take([0.63, 0.53, 0.52, 0.66], band),
        )
        total *= ((1 - coverage * (1 - passed)) / np.where(band < 3, 0.9, 1)).fillna(1)
    return total


def meyers_dale(folder: Path) -> Iterator[dict]:
    for site_id, site, [path] in _sites(folder):
        reports = pd.read_csv(path, comment="#", index_col="valid", parse_dates=True, na_values="M")
        middles = reports.index + pd.Timedelta("30min")
        zenith = pvlib.solarposition.get_solarposition(
            middles, site["latitude"], site["longitude"]
        ).zenith
        mu = np.maximum(np.cos(np.radians(zenith.to_numpy())), 0)
        mass = 35 / np.sqrt(1224 * mu**2 + 1)
        smith = np.take([2.70, 2.95, 2.77, 2.71], middles.month % 12 // 3)
        water = np.exp(0.1133 - np.log(smith + 1) + 0.0393 * reports.dwpf.interpolate())
        pressure_kpa = reports.alti * 3.38639 * (1 - 2.25577e-5 * site["elevation_m"]) ** 5.25588
        ghi = (
            1353
            * (1 + 0.034 * np.cos(2 * np.pi * (middles.day_of_year.to_numpy() - 1) / 365))
            * mu
            * (1.021 - 0.084 * np.sqrt(mass * (0.00949 * pressure_kpa + 0.051)))
            * (1 - 0.077 * (water * mass) ** 0.3)
            * 0.935**mass
            * _cloud_transmittance(reports)
        )
        months = (
            ghi.shift(site["utc_offset_h"], freq="h")
            .resample("D")
            .mean()
            .resample("MS")
            .mean()["1951":]
        )
        for month, own in [(0, months.resample("YS").mean()), *months.groupby(months.index.month)]:
            line = stats.linregress(own.index.year, own)
            yield {
                "site_id": site_id,
                "month": month,
                "mean_w_m2": own.mean(),
                "p_value": line.pvalue,
                "sen": stats.theilslopes(own, own.index.year).slope,
                "kendall": stats.kendalltau(own.index.year, own).pvalue,
            }


if __name__ == "__main__":
    workspace = Path(sys.argv[2])
    results = {"validation": validation, "meyers_dale": meyers_dale}[sys.argv[1]](workspace)
    pd.DataFrame(results).to_csv(workspace / "baseline.csv", index=False)
