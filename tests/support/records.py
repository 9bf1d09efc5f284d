"""Simulated long records with known steps and trends. The benchmark runs them at full size."""

from dataclasses import dataclass
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd
from scipy import stats

from sunhouse.udfs import Floats
from sunhouse.udfs.persistence import slope_widenings

TREND_PER_YEAR = 0.002


def _remembering(random: np.random.Generator, shape: tuple[int, ...], memory: float) -> Floats:
    """Noise of unit variance, AR(1) along its last axis."""
    noise = random.normal(size=shape)
    for n in range(1, shape[-1]):
        noise[..., n] = memory * noise[..., n - 1] + np.sqrt(1 - memory**2) * noise[..., n]
    return noise


@dataclass
class Network:
    """Simulated stations, of which every other has one to three steps of 3-8%."""

    months: pd.DataFrame
    clean: pd.DataFrame
    """The same months without the steps."""
    steps: list[tuple[str, pd.Timestamp]]

    @classmethod
    def simulated(cls, n_stations: int, n_years: int, seed: int, noise: float = 0.025) -> "Network":
        random = np.random.default_rng(seed)
        dates = pd.date_range(end="2019-12-01", periods=12 * n_years, freq="MS")
        winter = np.cos(2 * np.pi * (dates.month.to_numpy() - 0.7) / 12)
        n_months, names = len(dates), [f"simulated_{n:02}" for n in range(n_stations)]
        # Weather that all share, weather that differs from end to end, and each station's own.
        weather = 0.06 * _remembering(random, (n_months,), 0.15)
        tilt = np.outer(np.linspace(-1, 1, n_stations), random.normal(0, 0.02, n_months))
        own = noise * _remembering(random, (n_stations, n_months), 0.15)
        years = np.repeat(random.normal(0, noise / 5, (n_stations, n_years)), 12, axis=1)
        logs = (1 + 0.3 * winter) * (weather + tilt + own) + years
        logs += TREND_PER_YEAR * (np.arange(n_months) - n_months / 2) / 12
        logs[random.uniform(size=logs.shape) < 0.005] = np.nan
        clean = pd.DataFrame(((165 - 90 * winter) * np.exp(logs)).T, dates, names)
        months, steps = clean.copy(), []
        for name in names[::2]:
            starts = np.array([0, 0])
            while np.any(np.diff(starts) < 24):
                starts = np.sort(random.integers(24, n_months - 24, random.integers(1, 4)))
            for date in dates[starts]:
                months.loc[date:, name] *= 1 + random.choice([-1, 1]) * random.uniform(0.03, 0.08)
                steps.append((name, date))
        return cls(months, clean, steps)

    def write(self, inbox: Path) -> str:
        """Its files, and their settings."""
        settings = []
        for n, (name, values) in enumerate(self.months.items()):
            values.dropna().round(2).rename("ghi").to_csv(inbox / f"{name}.csv", index_label="time")
            settings.append(
                f"[sites.{name}]\nlatitude = {40 + 0.3 * (n % 4):.1f}\n"
                f"longitude = {60 + 0.6 * (n // 4):.1f}\nutc_offset_h = 4\n"
                f'[[sources]]\nfiles = "{name}.csv"\nsite = "{name}"\ntime = "time"\n'
                'time_zone = "site"\nstamp = "start"\ninterval = "1mo"\n'
                'series = [{ column = "ghi", product = "network", kind = "ground" }]\n'
            )
        return "".join(settings)

    def scores(self, warehouse: duckdb.DuckDBPyConnection) -> dict[str, float]:
        """Errors of trends, from the planted one and the clean record's, are percent a decade."""
        query = (
            "select site_id, date::timestamp from breaks where product = 'network' and is_adjusted"
        )
        found = warehouse.execute(query).fetchall()
        trends = warehouse.execute("""
            select site_id, max(slope_pct_per_decade) filter (product = 'network') as raw,
                arg_max(slope_pct_per_decade, product) as homogenised
            from trends where month = 0 and product like 'network%' group by all""").df()
        years = self.clean.groupby(self.clean.index.year).mean(skipna=False)
        own = years.apply(lambda v: stats.linregress(v.dropna().index, v.dropna() / v.mean()).slope)
        sound = set(self.months) - {name for name, _ in self.steps}
        dated = [
            any(name == site and abs((date - at).days) <= 366 for site, at in found)
            for name, date in self.steps
        ]
        truths = {"planted": 1000 * TREND_PER_YEAR, "clean": 1000 * own[trends.site_id].to_numpy()}
        return {
            "steps": len(dated),
            "dated": sum(dated),
            "found": len(found),
            "sound": len(sound),
            "sound_adjusted": len(sound & {site for site, _ in found}),
        } | {
            f"{record}_from_{name}": float(np.sqrt(np.mean((trends[record] - truth) ** 2)))
            for name, truth in truths.items()
            for record in ("raw", "homogenised")
        }


def verdicts(n_years: int, memory: float, is_shared: bool, n_records: int) -> dict[str, float]:
    """The percent of yearly trends that are called significant, with no trend and with one of three
    standard errors. Each month has noise of its own, or all twelve share the year's."""
    random = np.random.default_rng(n_years)
    months = _remembering(random, (n_records, 1 if is_shared else 12, n_years), memory)
    months = months + random.normal(0, 0.02, (n_records, 12, n_years))
    records = np.concatenate([months.mean(axis=1, keepdims=True), months], axis=1)
    rows, years = np.indices((13, n_years), float).reshape(2, -1)
    tables = list(records.reshape(n_records, -1))
    widenings = np.array(slope_widenings([rows] * n_records, [years] * n_records, tables))[:, 0]
    lines = stats.linregress(np.arange(n_years), records[:, 0], axis=1)
    margins = lines.stderr * stats.t.ppf(0.975, n_years - 2)
    return {
        f"{name}_{test}": 100 * float(np.mean(np.abs(lines.slope + trend) > margins * factor))
        for name, trend in {"false_alarms": 0, "power": 3 * lines.slope.std()}.items()
        for test, factor in {"plain": 1, "adjusted": widenings}.items()
    }
