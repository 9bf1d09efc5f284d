"""Cloudless skies that dim for three months: in the sensor alone, or in a haze that others see."""

import numpy as np
import pandas as pd

from support import tables

PLACE = -24.0, 134.0, 9
DIM_MONTHS = [3, 4, 5]


def write(inbox):
    starts = pd.date_range("2019-01-31 15:00", "2019-06-30 14:00", freq="h")
    local = starts + pd.Timedelta(hours=PLACE[2])
    random = np.random.default_rng(7)
    clear = tables.sun(starts, *PLACE[:2], 60).clear
    dimmed = clear * np.where(local.month.isin(DIM_MONTHS), 0.75, 1)

    def read(sky):
        return (sky * (1 + 0.01 * random.normal(size=len(sky)))).round(2)

    frames = {
        "dim_sensor": {"ground": read(dimmed), "witness": read(clear)},
        "hazy": {"ground": read(dimmed), "witness": read(dimmed)},
        "hazy_by_day": {"ground": read(dimmed)},
    }
    days = read(dimmed).set_axis(local).resample("D").mean().round(2)
    days.rename("witness").to_csv(inbox / "hazy_days.csv", index_label="time")
    return "\n".join(
        [
            *(tables.table(inbox, name, pd.DataFrame(f), PLACE) for name, f in frames.items()),
            tables.source("hazy_days.csv", "hazy_by_day", ["witness"], time_zone=None, stamp=None),
        ]
    )
