import random

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from sunhouse.errors import Refusal
from sunhouse.flows.reading import read_file
from sunhouse.udfs.sun import top_of_atmosphere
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


def sunshine(longitude, n_days=20):
    """A grid of ERA5's one-hour totals, whose days are dull and bright by turns."""
    ends = pd.date_range("2020-06-01 01:00", periods=24 * n_days, freq="h")
    starts = (ends - pd.Timedelta("1h")).to_numpy("datetime64[us]")
    toa = top_of_atmosphere(starts, np.full(len(ends), 3600.0), np.array(35), np.array(longitude))
    totals = toa * np.repeat(np.resize([0.1, 0.75, 0.7, 0.15], n_days), 24) * 3600
    return xr.Dataset(
        {"ssrd": (("time", "lat", "lon"), totals[:, None, None], {"units": "J m**-2"})},
        {"time": ends, "lat": [35.0], "lon": [longitude]},
    )


def piled_up(dataset):
    values = dataset.ssrd.values
    return dataset.copy(data={"ssrd": values.reshape(-1, 24).cumsum(axis=1).reshape(values.shape)})


def loaded(tmp_path, dataset, **keys):
    dataset.to_netcdf(tmp_path / "g.nc")
    tables = read(tmp_path / "g.nc", **keys)
    return tables["grid_values"].set_index("stamp").ghi.sort_index(), tables


@pytest.mark.parametrize("longitude", [-120.0, 0.0, 80.0, 139.0, 175.0])
@pytest.mark.parametrize("step", [1, 3, 6])
class TestEra5:
    def test_running_sums(self, tmp_path, longitude, step):
        hourly = sunshine(longitude)
        found, _ = loaded(tmp_path, piled_up(hourly).isel(time=slice(step - 1, None, step)))
        assert found.index[0] == pd.Timestamp("2020-06-01")
        means = hourly.ssrd.values.reshape(-1, step).mean(axis=1) / 3600
        np.testing.assert_allclose(found, means, atol=0.01)

    @pytest.mark.parametrize("interval", [None, "1h"])
    def test_one_hour_totals_however_far_apart(self, tmp_path, longitude, step, interval):
        some = sunshine(longitude).isel(time=slice(step - 1, None, step))
        found, tables = loaded(tmp_path, some, interval=interval)
        np.testing.assert_allclose(found, some.ssrd.values.ravel() / 3600, atol=0.01)
        assert set(tables["grid_segments"].is_snapshot) == {step > 1}
        assert some.time.values[0] - found.index[0] == pd.Timedelta("30min" if step > 1 else "1h")

    def test_totals_over_the_whole_step(self, tmp_path, longitude, step):
        sums = sunshine(longitude).coarsen(time=step, coord_func="max").sum()
        found, _ = loaded(tmp_path, sums)
        np.testing.assert_allclose(found, sums.ssrd.values.ravel() / 3600 / step, atol=0.01)


@pytest.mark.parametrize("are_means", [False, True])
def test_era5_turned_into_watts_every_third_hour(tmp_path, are_means):
    hourly = sunshine(20.0)
    means = hourly.coarsen(time=3, coord_func="max").mean()
    rates = (means if are_means else hourly.isel(time=slice(2, None, 3))) / 3600
    rates.ssrd.attrs["units"] = "W m-2"
    found, _ = loaded(tmp_path, rates)
    assert found.index[0] == pd.Timestamp("2020-06-01 00:00" if are_means else "2020-06-01 02:30")


def test_running_sums_that_start_late_and_lack_an_image(tmp_path):
    hourly = sunshine(139.0)
    found, _ = loaded(tmp_path, piled_up(hourly).drop_isel(time=[0, 1, 2, 50]))
    expected = np.delete(hourly.ssrd.values.ravel(), [0, 1, 2, 3, 50, 51]) / 3600
    np.testing.assert_allclose(found, expected, atol=0.01)


def test_a_morning_alone_cannot_show_a_running_sum(tmp_path):
    with pytest.raises(Refusal, match="Set running_total"):
        loaded(tmp_path, sunshine(0.0).isel(time=slice(6, 10)))


def test_a_daily_total_at_midnight_needs_its_stamp(tmp_path):
    daily = piled_up(sunshine(0.0)).isel(time=slice(23, None, 24))
    with pytest.raises(Refusal, match='stamp = "end"'):
        loaded(tmp_path, daily)
    found, _ = loaded(tmp_path, daily, stamp="end")
    assert found["2020-06-01"] == pytest.approx(daily.ssrd.values[0].item() / 86400)


def test_daily_means_of_hourly_totals_need_their_unit(tmp_path):
    means = sunshine(0.0).coarsen(time=24, coord_func="min").mean()
    with pytest.raises(Refusal, match='unit = "J/m2/h"'):
        loaded(tmp_path, means)
    found, _ = loaded(tmp_path, means, series=[{"column": "ssrd", "unit": "J/m2/h"}])
    np.testing.assert_allclose(found, means.ssrd.values.ravel() / 3600, rtol=1e-6)


@pytest.mark.parametrize("n_days", [1, 30])
def test_a_month_of_era5_is_a_daily_total_unless_the_sun_forbids(tmp_path, n_days):
    month = sunshine(0.0).isel(time=[0]).copy(data={"ssrd": [[[250.0 * 86400 * n_days]]]})
    assert loaded(tmp_path, month, interval="1mo")[0].iloc[0] == pytest.approx(250)


@pytest.mark.parametrize(("methods", "is_snapshot"), [("time: mean", False), ("time: point", True)])
def test_sarah_follows_its_bounds(tmp_path, methods, is_snapshot):
    edges = np.c_[TIMES - pd.Timedelta("1h"), TIMES]
    dataset = grid("SIS", "W m-2", DAYLIGHT).assign(time_bnds=(("time", "nv"), edges))
    dataset.SIS.attrs["cell_methods"] = methods
    found, tables = loaded(tmp_path, dataset)
    assert found.index[0] == edges[0, int(is_snapshot)]
    assert set(tables["grid_segments"].is_snapshot) == {is_snapshot}


def test_one_sarah_day_takes_its_length_from_its_bounds(tmp_path):
    edges = np.array([["2020-06-01", "2020-06-02"]], "datetime64[ns]")
    day = grid("SIS", "W m-2", DAYLIGHT).isel(time=[0]).assign(time_bnds=(("time", "nv"), edges))
    assert list(loaded(tmp_path, day)[1]["grid_segments"].resolution) == ["day"]


def test_a_stray_image_is_rejected_with_its_number(tmp_path):
    times = TIMES.to_list()
    times[9] = times[9].replace(year=1900)
    found, tables = loaded(tmp_path, grid().assign_coords(time=times))
    assert (list(tables["rejects"].line), found.index.nunique()) == ([10], 71)


def test_a_missing_code_is_matched_before_units_convert(tmp_path):
    found = cells(tmp_path, grid(values=np.r_[-999, DAYLIGHT[1:] * 3600]), missing=[-999])
    assert len(found) == 71
