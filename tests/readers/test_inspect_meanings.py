"""What `sunhouse inspect` takes headings, columns and units to mean, and what it leaves open."""

import csv

import numpy as np
import pandas as pd
import pytest

from sunhouse.errors import Refusal
from support import providers
from support.inspecting import HOUR, ILLINOIS, as_read, assert_reads_as, logged, proposed, sky

GHI = sky()


def table(path, columns, above="", index=GHI.index, **options):
    """Stamps end their hours, in UTC."""
    frame = pd.DataFrame({name: np.asarray(v) for name, v in columns.items()}, index + HOUR)
    path.write_text(above + frame.to_csv(**{"index_label": "time"} | options), encoding="utf-8")
    return path


def judged(path):
    notes, settings = proposed(path, ILLINOIS, kind=None)
    return notes, settings.sources[0]


def origins(source):
    return {s.column: (s.product, s.kind) for s in source.series}


def test_a_kind_that_nothing_shows_is_left_open_and_asked_for(tmp_path):
    notes, source = judged(path := logged(tmp_path / "a.csv", GHI))
    assert (source.series[0].kind, "Give --kind" in notes) == (None, True)
    with pytest.raises(Refusal, match="GHI needs a kind"):
        as_read(path, source)
    assert origins(proposed(path, kind="model")[1].sources[0]) == {"GHI": ("model", "model")}


@pytest.mark.parametrize(
    ("name", "above", "expected"),
    [
        ("logger_2021.csv", "", ("measured", "ground")),
        ("a.csv", "Pyranometer: CMP11\n", ("measured", "ground")),
        ("a.csv", "Station: Roof\nDerived from satellite images\n", ("satellite", "satellite")),
        ("ground.csv", "# dataset: merra2\n", ("merra2", "model")),
        ("ground_or_satellite.csv", "", ("table", None)),
    ],
)
def test_the_file_may_show_the_kind(tmp_path, name, above, expected):
    assert origins(judged(table(tmp_path / name, {"GHI": GHI}, above))[1]) == {"GHI": expected}


def test_each_provider_gets_its_product_and_the_rest_are_listed(tmp_path):
    offset = np.where(GHI > 0, 0, -1 - np.arange(len(GHI)) % 7 / 10)
    estimates = dict.fromkeys(("GHI.mod", "cams", "ERA5 (W/m2)", "lsasaf"), GHI * 1.1)
    others = {"power": GHI * 3, "cams_kt": GHI / 1000, "x": np.full(len(GHI), 7)}
    notes, source = judged(table(tmp_path / "a.csv", {"GHI": GHI + offset} | estimates | others))
    assert origins(source) == {
        "GHI": ("measured", "ground"),
        "GHI.mod": ("model", "model"),
        "cams": ("cams", "satellite"),
        "ERA5 (W/m2)": ("era5", "model"),
        "lsasaf": ("lsasaf", "satellite"),
    }
    assert all(f'"{name}"' in notes.partition("Skipped")[2] for name in others)


def test_a_tilted_plane_is_not_proposed(tmp_path):
    tilted = dict.fromkeys(("GlobInc", "GlobEff", "Global 40S", "Global South", "Global B"), GHI)
    notes, source = judged(table(tmp_path / "a.csv", tilted | {"GlobHor": GHI}, "PVSYST v7\n"))
    assert origins(source) == {"GlobHor": ("pvsyst", "model")}
    assert all(f'"{name}"' in notes for name in tilted)


@pytest.mark.parametrize("name", ["SolarRad_High_Avg", "GHI_SouthMast_Avg", "GHI_Tempe"])
def test_the_name_of_a_place_does_not_hide_a_column(tmp_path, name):
    [series] = judged(table(tmp_path / "a.csv", {name: GHI}))[1].series
    assert (series.column, series.variable) == (name, "ghi")


def test_a_logger_is_given_its_zone_whatever_its_mast_is_called(tmp_path):
    heading = providers.toa5([("GHI_SouthMast_Avg", "W/m^2", "Avg")], "", values=[])
    rows = (f"{t - 5 * HOUR},{n},{g}\n" for n, (t, g) in enumerate(GHI.items()))
    (path := tmp_path / "a.dat").write_text(heading + "".join(rows))
    assert_reads_as(path, judged(path)[1], GHI)


@pytest.mark.parametrize("wild", [slice(-70, None), slice(None, None, 23)])
@pytest.mark.parametrize(
    ("name", "unit", "sound"),
    [
        ("LWD", "W/m2", 280 + GHI / 20),
        ("Longwave in", "W/m2", 280 + GHI / 20),
        ("srad", "W/m2", GHI),
        ("srad", "MJ/m2", GHI * 0.0036),
    ],
)
def test_a_few_wild_values_do_not_decide_a_unit(tmp_path, name, unit, sound, wild):
    values = sound.to_numpy().copy()
    values[wild] = sound.max() * np.random.default_rng(0).uniform(3.3, 4, len(values[wild]))
    [series] = judged(table(tmp_path / "a.csv", {name: values}))[1].series
    assert series.unit == unit


def test_scattered_hours_are_judged_as_hours(tmp_path):
    ghi = sky(days=60).sample(frac=0.2, random_state=5).sort_index()
    notes, source = judged(table(tmp_path / "a.csv", {"GHI": ghi * 0.0036}, index=ghi.index))
    assert ("step 1h" in notes, source.series[0].unit) == (True, "MJ/m2")


BLOCKS = {
    "keys over values": "Station,Start date,Latitude,Longitude\nRoof,2021-04-01,40.0,-88.0\n\n",
    "as wide as the table": "Station name,Start date\nRoof,2021-04-01\nLat,40.0\nLon,-88.0\n",
    "keys beside values": "Station,Roof\nTime zone,UTC\nLatitude,40.0\nLongitude,-88.0\n\n",
    "another delimiter": "Station;Roof\nLatitude;40.0\nLongitude;-88.0\nStart date;2021-04-01\n",
    "comments": "# Latitude: 40.0\n# Longitude: -88.0\n# Units: time in UTC, GHI in W/m2\n",
}


@pytest.mark.parametrize("name", BLOCKS)
def test_a_block_about_the_station_is_not_the_header(tmp_path, name):
    settings = proposed(path := table(tmp_path / "a.csv", {"GHI": GHI}, BLOCKS[name]))[1]
    assert (settings.sites["roof"].latitude, settings.sites["roof"].longitude) == ILLINOIS
    assert_reads_as(path, settings.sources[0], GHI)


@pytest.mark.parametrize("delimiter", [",", " ", "\t"])
@pytest.mark.parametrize("is_numbered", [False, True])
def test_r_leaves_its_first_column_without_a_name(tmp_path, delimiter, is_numbered):
    frame = pd.DataFrame({"lat": 40.0, "lon": -88.0, "GHI": GHI.to_numpy()}, GHI.index + HOUR)
    frame = frame.reset_index(names="when") if is_numbered else frame
    path = tmp_path / "a.txt"
    frame.to_csv(path, sep=delimiter, index_label=False, quoting=csv.QUOTE_NONNUMERIC)
    settings = proposed(path)[1]
    assert (settings.sites["roof"].latitude, settings.sites["roof"].longitude) == ILLINOIS
    assert_reads_as(path, settings.sources[0], GHI)


@pytest.mark.parametrize("encoding", ["cp932", "utf-8"])
@pytest.mark.parametrize("is_daily", [True, False])
def test_jmas_value_is_told_from_the_flags_that_share_its_name(tmp_path, encoding, is_daily):
    ghi = GHI.resample("D").mean() if is_daily else GHI
    time, name = ("年月日", "合計全天日射量(MJ/㎡)") if is_daily else ("年月日時", "日射量(MJ/㎡)")
    stamps = ghi.index.strftime("%Y/%m/%d") if is_daily else ghi.index - 5 * HOUR
    totals = ghi * (0.0864 if is_daily else 0.0036)
    lines = [
        "ダウンロードした時刻\N{FULLWIDTH COLON}2024/01/05 09:00:00\n",
        ",屋上" * 6,
        f"{time}{',気温(℃)' * 3}{f',{name}' * 3}",
        ",,品質情報,均質番号" * 2,
        *(f"{t},12.5,8,1,{total:.5f},8,1" for t, total in zip(stamps, totals, strict=True)),
    ]
    (path := tmp_path / "a.csv").write_text("\r\n".join(lines), encoding=encoding)
    source = judged(path)[1]
    assert origins(source) == {name: ("measured", "ground")}
    assert_reads_as(path, source, ghi)
