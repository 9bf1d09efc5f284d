"""Daily precipitation and snow depth."""

from dataclasses import dataclass

import numpy as np
import numpy.typing as npt
import pyarrow as pa

from sunhouse.flows.shapes import Placement, Rows
from sunhouse.flows.shapes.rejects import Rejects
from sunhouse.flows.shapes.strays import strays
from sunhouse.settings.sources import WeatherVariable

TABLES = {
    "weather": pa.schema(
        {
            "site_id": pa.string(),
            "variable": pa.string(),
            "date": pa.date32(),
            "value_mm": pa.float64(),
            "is_flagged": pa.bool_(),
        }
    )
}


@dataclass(frozen=True)
class DailyWeather:
    """One variable at one station, by local date. NaN is a missing value."""

    station_id: str | None
    variable: WeatherVariable
    dates: npt.NDArray[np.datetime64]
    values_mm: npt.NDArray[np.float64]
    is_flagged: npt.NDArray[np.bool_] | None = None
    """True where the provider marked the value as failed."""
    lines: npt.NDArray[np.int64] | None = None
    """The line that each value is on; else its number among them is reported."""

    def rows(self, placement: Placement) -> Rows:
        known = np.isfinite(self.values_mm)
        lines = np.arange(1, len(known) + 1) if self.lines is None else self.lines
        for cause, is_struck in strays(self.dates, "day"):
            dates = self.dates[is_struck & known].astype("datetime64[D]").astype(str).tolist()
            rejects = Rejects(f"{self.variable} {cause}", lines[is_struck & known], dates)
            yield from rejects.rows(placement)
            known &= ~is_struck
        if n := int(known.sum()):
            flagged = np.zeros_like(known) if self.is_flagged is None else self.is_flagged
            columns = {
                "site_id": pa.repeat(placement.site_of(self.station_id), n),
                "variable": pa.repeat(self.variable, n),
                "date": self.dates[known].astype("datetime64[D]"),
                "value_mm": self.values_mm[known],
                "is_flagged": flagged[known],
            }
            yield "weather", pa.table(columns)
