"""Madison's airport calibrated in four ways, each judged against the whole pyranometer record."""

import shutil
import sys
import tempfile
from pathlib import Path

import pandas as pd

import sunhouse

_CHANGE = "2013-12-01"
# The days of the pyranometer that each case is given, and whether as a satellite at the airport.
_CASES = {
    "pyranometer": (slice(None), False),
    "as a satellite": (slice(None), True),
    "before the change only": (slice(None, "2013-11-30"), False),
    "after the change only": (slice(_CHANGE, None), False),
}


def _write(study: Path, folder: Path, days: "pd.Series[float]", is_satellite: bool) -> None:
    days.to_csv(folder / "inbox" / "pyranometer_daily.csv")
    settings = (study / "sunhouse.toml").read_text()
    if is_satellite:
        settings = settings.replace('site = "madison_campus"', 'site = "madison"')
        settings = settings.replace('kind = "ground"', 'kind = "satellite"')
    (folder / "sunhouse.toml").write_text(settings)


def _report(folder: Path, measured: "pd.Series[float]") -> None:
    with sunhouse.connect(folder) as warehouse:
        eras = warehouse.execute(
            "select from_date, basis, tied_to_date, n, mbe_pct, mae_pct, sigma_pct "
            "from airport_calibrations"
        ).df()
        days = warehouse.execute("from daily where product = 'meyers_dale_calibrated'").df()
    both = pd.DataFrame({"model": days.set_index("date").value_w_m2, "truth": measured}).dropna()
    sums = both.groupby(both.index >= _CHANGE).sum()
    eras["published_bias_pct"] = (100 * (sums.model / sums.truth - 1)).to_numpy()
    print(eras.to_string(index=False, float_format="{:.2f}".format), flush=True)


def main(studies: Path) -> None:
    study = studies / "madison"
    source = study / "inbox" / "pyranometer_daily.csv"
    measured = pd.read_csv(source, index_col="time", parse_dates=True).ShortWave
    with tempfile.TemporaryDirectory(prefix="sunhouse-calibration-") as scratch:
        folder = Path(scratch)
        (folder / "inbox" / "kmsn").mkdir(parents=True)
        for path in (study / "inbox").rglob("*.gz"):
            shutil.copyfile(path, folder / path.relative_to(study))
        for name, (period, is_satellite) in _CASES.items():
            print(f"\n## Calibrating Madison: {name}")
            _write(study, folder, measured[period], is_satellite)
            sunhouse.refresh(folder)
            _report(folder, measured)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
