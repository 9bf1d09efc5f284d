"""Weather files as their real clients see them."""

import pandas as pd
from PySAM import Pvwattsv8

from sunhouse.export.weather import Call, export_weather


def exported(built, folder, layout, site, product=None, year=None, each_year=False, typical=None):
    """The first file that the call writes, and what it says."""
    call = Call(layout, site, product, year, each_year, typical, folder)
    before = set(folder.iterdir())
    said = "\n".join(export_weather(built.connection, call))
    return min(set(folder.iterdir()) - before), said


def pvwatts_kwh_kw(path, azimuth=180):
    """The annual yield of a fixed array tilted by 25 degrees."""
    model = Pvwattsv8.default("PVWattsNone")
    model.SolarResource.solar_resource_file = str(path)
    model.SystemDesign.assign({"tilt": 25, "azimuth": azimuth})
    model.execute(0)
    return model.Outputs.kwh_per_kw


def sam_rows(path):
    """By the local start of each hour."""
    rows = pd.read_csv(path, skiprows=2)
    return rows.set_axis(pd.to_datetime(rows[["Year", "Month", "Day", "Hour"]]))
