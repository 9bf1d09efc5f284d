"""Times Sunhouse beside its baselines, with the peak memory of all processes together."""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
import pandas as pd
import psutil

import sunhouse
from benchmarks import generators


def timed(label: str, *arguments: object) -> float:
    started, peak = time.monotonic(), 0
    command = [sys.executable, "-m", *map(str, arguments)]
    with tempfile.TemporaryFile("w+") as log:
        process = psutil.Popen(command, stdout=log, stderr=subprocess.STDOUT)
        while process.poll() is None:
            with suppress(psutil.Error):
                family = [process, *process.children(recursive=True)]
                peak = max(peak, sum(member.memory_info().rss for member in family))
            with suppress(psutil.TimeoutExpired):
                process.wait(0.2)
        seconds = time.monotonic() - started
        log.seek(0)
        if "Error" in (output := log.read()) or process.returncode:
            sys.exit(f"{label} failed:\n{output}")
    print(f"{label:<52}{seconds:8.1f} s{peak / 1e9:6.1f} GB", flush=True)
    return seconds


def refresh(label: str, folder: Path, *options: str) -> float:
    return timed(label, "sunhouse", "refresh", "-w", folder, *options)


def from_nothing(label: str, folder: Path, *options: str) -> float:
    (folder / "warehouse.duckdb").unlink(missing_ok=True)
    shutil.rmtree(folder / ".sunhouse", ignore_errors=True)
    return refresh(label, folder, *options)


def check_agreement(
    folder: Path, query: str, keys: list[str], column: str, tolerance: float
) -> None:
    """A race counts only if both runners reach the same place."""
    with sunhouse.connect(folder) as warehouse:
        both = warehouse.execute(query).df().merge(pd.read_csv(folder / "baseline.csv"), on=keys)
    np.testing.assert_allclose(both[f"{column}_x"], both[f"{column}_y"], rtol=tolerance)
    assert len(both)


def stations(root: Path, scale: float) -> None:
    n = round(270 * scale)
    for name, size in (("all", n), ("tenth", max(n // 10, 1))):
        generators.stations(root / name, size)
    folder = root / "all"
    baseline = timed(
        f"{n} stations x 8 years: baseline", "benchmarks.baselines", "validation", folder
    )
    validation = from_nothing("  refresh --select +validation", folder, "--select", "+validation")
    query = "from validation where resolution = 'hourly' and subset = 'no_qc'"
    check_agreement(folder, query, ["site_id", "subset"], "rmse_w_m2", 1e-3)
    whole = from_nothing("  everything", folder)
    generators.station_file(folder, 0, 2010, 1)
    one_file = refresh("  one new file", folder)
    refresh("  nothing changed", folder)
    tenth = from_nothing("  everything, a tenth of the stations", root / "tenth")
    (root / "empty" / "inbox").mkdir(parents=True)
    cold = from_nothing("  start-up: an empty workspace", root / "empty")
    warm = refresh("  start-up: the same again", root / "empty", "--full")
    print(
        f"  validation {baseline / validation:.1f} and everything {baseline / whole:.1f} "
        "times the baseline"
    )
    print(
        f"  one new file {(one_file - warm) / (whole - cold):.2f} of a whole build, start-up aside"
    )
    print(
        f"  ten times the data {whole / tenth:.1f} times the time; "
        f"{(whole - cold) / (tenth - cold):.1f} start-up aside"
    )


def airports(root: Path, scale: float) -> None:
    n = round(53 * scale)
    generators.airports(root, n)
    baseline = timed(
        f"{n} airports x 40 years: baseline", "benchmarks.baselines", "meyers_dale", root
    )
    ours = from_nothing("  refresh --select +trends", root, "--select", "+trends")
    check_agreement(root, "from trends where month = 0", ["site_id", "month"], "mean_w_m2", 0.01)
    print(f"  {baseline / ours:.1f} times the baseline")


def grid(root: Path, scale: float) -> None:
    n = max(round(12 * scale), 1)
    generators.gsip(root, n)
    from_nothing(f"{n} months of a 121 x 61 hourly grid", root)
    print(f"  the warehouse holds {(root / 'warehouse.duckdb').stat().st_size / 1e6:.0f} MB")
    generators.grid_month(root, np.datetime64("2005-01") + n)
    refresh("  one more month", root)


def main() -> None:
    cases = {case.__name__: case for case in (stations, airports, grid)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", help=f"Of {', '.join(cases)}; else all.")
    parser.add_argument("--scale", type=float, default=1, help="A share of the full size.")
    options = parser.parse_args()
    print(f"Simulated data, on {os.cpu_count()} cores.")
    for name in options.cases or cases:
        with tempfile.TemporaryDirectory(prefix="sunhouse-bench-") as root:
            cases[name](Path(root), options.scale)


main()
