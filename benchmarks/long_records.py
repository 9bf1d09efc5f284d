"""Prints the simulated figures of docs/long-records.md: homogenising, and the test of a trend."""

import tempfile
from pathlib import Path

import pandas as pd

import sunhouse
from tests.support.records import Network, verdicts


def homogenising(folder: Path, seed: int, noise: float) -> dict[str, float]:
    network = Network.simulated(20, 40, seed, noise)
    (folder / "inbox").mkdir()
    (folder / "sunhouse.toml").write_text(network.write(folder / "inbox"))
    sunhouse.refresh(folder)
    with sunhouse.connect(folder) as warehouse:
        return {"seed": seed, "noise": noise} | network.scores(warehouse)


def main() -> None:
    print("\n## Homogenising 20 simulated stations over 40 years", flush=True)
    runs = []
    for seed, noise in [(1, 0.025), (2, 0.025), (3, 0.025), (4, 0.04)]:
        with tempfile.TemporaryDirectory(prefix="sunhouse-long-records-") as folder:
            runs.append(homogenising(Path(folder), seed, noise))
    print(pd.DataFrame(runs).round(3).to_string(index=False))
    print("\n## Yearly trends called significant, percent of 2,000 simulated records")
    cases = [
        {"n_years": n_years, "memory": memory, "is_shared": is_shared}
        for is_shared in (False, True)
        for n_years in (10, 30)
        for memory in (0, 0.3, 0.6)
    ]
    rates = [case | verdicts(**case, n_records=2000) for case in cases]
    print(pd.DataFrame(rates).round(1).to_string(index=False))


if __name__ == "__main__":
    main()
