"""Small NetCDF files, laid out as their providers do."""

import numpy as np
import pandas as pd
import xarray as xr

from sunhouse.udfs.sun import top_of_atmosphere

HOURS = pd.date_range("2020-06-01 01:00", periods=72, freq="h")
_STARTS = (HOURS - pd.Timedelta("1h")).to_numpy("datetime64[us]")
SUNSHINE = 0.6 * top_of_atmosphere(_STARTS, np.full(72, 3600.0), np.array(40), np.array(10))


def packed(dataset):
    return bytes(dataset.to_netcdf(engine="scipy"))


def era5(is_point=True):
    """The files of accumulated and of instant variables. The wind blows from the north-west."""

    def file(**variables):
        fields = {
            name: ("valid_time", np.broadcast_to(values, 72), {"units": units})
            for name, (values, units) in variables.items()
        }
        dataset = xr.Dataset(fields, {"valid_time": HOURS, "number": 0})
        if is_point:
            return dataset.assign_coords(latitude=40.0, longitude=10.0)
        return dataset.expand_dims(latitude=[40.25, 40.0], longitude=[10.0, 10.25])

    return (
        file(ssrd=(SUNSHINE * 3600, "J m**-2"), fdir=(SUNSHINE * 1800, "J m**-2")),
        file(
            t2m=(293.15, "K"),
            d2m=(283.15, "K"),
            sp=(98000.0, "Pa"),
            u10=(3.0, "m s**-1"),
            v10=(-3.0, "m s**-1"),
        ),
    )


def arm(**variables):
    """Six minutes from 18:01 UTC."""
    since = {"units": "seconds since 2020-06-01 18:01:00 0:00"}
    fields = {name: ("time", *rest) for name, rest in variables.items()}
    return xr.Dataset(
        {
            "base_time": ((), 1591034460, {"units": "seconds since 1970-1-1 0:00:00 0:00"}),
            "time_offset": ("time", np.arange(6) * 60.0, since),
            "lat": ((), np.float32(36.605), {"units": "degree_N"}),
            "lon": ((), np.float32(-97.485), {"units": "degree_E"}),
            "alt": ((), np.float32(318), {"units": "m"}),
            **fields,
        },
        attrs={
            "site_id": "sim",
            "facility_id": "E1: Prairie, Oklahoma",
            "qc_bit_1_assessment": "Bad",
            "qc_bit_2_assessment": "Bad",
            "qc_bit_3_assessment": "Indeterminate",
        },
    )


def time_series(times=HOURS, methods="time: point", source="surface observation"):
    """One station, in CF's discrete sampling geometry."""
    about = {"standard_name": "surface_downwelling_shortwave_flux_in_air", "units": "W m-2"}
    return xr.Dataset(
        {"rsds": ("time", SUNSHINE[: len(times)], about | {"cell_methods": methods})},
        {
            "time": times,
            "lat": 40.0,
            "lon": 350.0,
            "z": ((), 120.0, {"standard_name": "altitude", "units": "m"}),
            "id": ((), "Hilltop", {"cf_role": "timeseries_id"}),
        },
        {"featureType": "timeSeries", "source": source},
    )
