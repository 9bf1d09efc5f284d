import random

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from sunhouse.errors import Refusal
from sunhouse.flows.reading import read_file
from support.reading import read

TIMES = pd.date_range("2020-06-01 01:00", periods=72, freq="h")
DAYLIGHT = np.maximum(np.sin((np.arange(72) % 24 - 5.5) / 12 * np.pi), 0) * 800


def grid(name="ssrd", units="J m-2", values=DAYLIGHT * 3600):
    field = np.broadcast_to(values[:, None, None], (72, 2, 2))
    return xr.Dataset(
        {name: (("time", "lat", "lon"), field, {"units": units})},
        {"time": TIMES, "lat": [1.0, 0.5], "lon": [0.0, 359.5]},
    )


def cells(tmp_path, dataset, encoding=None, **keys):
    dataset.to_netcdf(tmp_path / "g.nc", encoding=encoding)
    rows = read(tmp_path / "g.nc", **keys)["grid_values"]
    return rows[(rows.lat_e4 == 5000) & (rows.lon_e4 == -5000)].set_index("stamp").ghi


def test_packed_hour_ending_energy_on_a_descending_0_360_mesh(tmp_path):
    found = cells(
        tmp_path, grid(), {"ssrd": {"dtype": "int16", "scale_factor": 100.0, "_FillValue": -1}}
    )
    assert found.index[0] == pd.Timestamp("2020-06-01")
    np.testing.assert_allclose(found, DAYLIGHT, atol=0.02)


def test_energy_that_piles_up_through_the_day(tmp_path):
    piled = np.cumsum(DAYLIGHT.reshape(3, 24) * 3600, axis=1).ravel()
    np.testing.assert_allclose(cells(tmp_path, grid(values=piled)), DAYLIGHT, atol=0.01)


def test_bounds_outrank_what_is_known_of_the_product(tmp_path):
    dataset = grid("SWGDN", "W m-2", DAYLIGHT).assign(
        edges=(("time", "nv"), np.c_[TIMES, TIMES + pd.Timedelta("1h")])
    )
    dataset.time.attrs["bounds"] = "edges"
    assert (
        cells(tmp_path, dataset, {"time": {"units": "hours since 2020-01-01"}}).index[0] == TIMES[0]
    )


def test_plain_hdf5_with_two_dimensional_coordinates(tmp_path):
    h5py = pytest.importorskip("h5py")
    with h5py.File(tmp_path / "g.h5", "w") as file:
        file["longitude"], file["latitude"] = np.meshgrid([10.0, 10.5, 11], [40.0, 40.5])
        file.create_dataset("time", data=np.arange(4.0)).attrs["units"] = "hours since 2020-06-01"
        file.create_dataset("SIS", data=np.arange(24.0).reshape(4, 2, 3)).attrs["units"] = "W m-2"
    last = read(tmp_path / "g.h5")["grid_values"].iloc[-1]
    assert last[["stamp", "lat_e4", "lon_e4", "ghi"]].tolist() == [
        pd.Timestamp("2020-06-01 03:00"),
        405000,
        110000,
        23,
    ]


@pytest.mark.parametrize(
    ("dataset", "expected"),
    [
        (grid().rename(lat="row"), "no latitude"),
        (grid().assign_coords(time=range(72)), "no time"),
        (grid(units="furlongs"), "no unit of irradiance"),
        (grid("rain"), "no radiation"),
    ],
    ids=range(4),
)
def test_a_refusal_lists_the_variables(tmp_path, dataset, expected):
    with pytest.raises(Refusal, match=f"{expected}.*variables are: .*time"):
        cells(tmp_path, dataset)


def test_an_unknown_stamp_label_is_not_guessed(tmp_path):
    with pytest.raises(Refusal, match="Set stamp"):
        cells(tmp_path, grid("rain"), series=[{"column": "rain", "product": "p"}])


@pytest.mark.parametrize("kind", ["NETCDF4", "NETCDF3_CLASSIC"])
def test_a_file_cut_short_is_refused(tmp_path, kind):
    grid().to_netcdf(tmp_path / "whole.nc", format=kind)
    whole, luck = (tmp_path / "whole.nc").read_bytes(), random.Random(1)
    for _ in range(10):
        (tmp_path / "g.nc").write_bytes(whole[: luck.randrange(8, len(whole) - 8)])
        assert (
            "Fetch it again" in read_file(tmp_path / "g.nc", "g", [], 0, tmp_path / "rows").refusal
        )
