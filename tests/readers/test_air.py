"""Weather: its units, its ranges, and where each format keeps it."""

import re
import tomllib

import numpy as np
import pandas as pd
import pvlib
import pytest
from pydantic import ValidationError

from sunhouse.errors import Refusal
from sunhouse.inspection.advice import advice
from sunhouse.settings.sources import Series
from sunhouse.workspace import Workspace
from support import providers, tables
from support.reading import read

HOURS = pd.date_range("2020-06-01", periods=48, freq="h")
COLUMNS = ["temperature_c", "relative_humidity_pct", "pressure_kpa", "wind_speed_m_s"]


def table(tmp_path, name, values, variable, **more):
    text = pd.DataFrame({name: values}, HOURS).to_csv(index_label="time")
    entry = {"column": name, "variable": variable, **more}
    keys = {"site": "x", "time": "time", "time_zone": "-06:00", "stamp": "end"}
    return read(tmp_path / "x", text, series=[entry], **keys)


@pytest.mark.parametrize(
    ("name", "unit", "variable", "value", "column", "stored"),
    [
        ("t", "F", "temperature", 50, "temperature_c", 10),
        ("t", "K", "dew_point", 263.15, "dew_point_c", -10),
        ("T (°C)", None, "temperature", -9, "temperature_c", -9),
        ("temp_f", None, "temperature", 32, "temperature_c", 0),
        ("T (C)", "F", "temperature", 41, "temperature_c", 5),
        ("rh", None, "relative_humidity", 40, "relative_humidity_pct", 40),
        ("p", "Pa", "pressure", 99999, "pressure_kpa", 99.999),
        ("p [mBar]", None, "pressure", 999.9, "pressure_kpa", 99.99),
        ("w", "km/h", "wind_speed", 36, "wind_speed_m_s", 10),
        ("w", "mph", "wind_speed", 10, "wind_speed_m_s", 4.4704),
        ("w", "kt", "wind_speed", 10, "wind_speed_m_s", 5.14444),
        ("w", "deg", "wind_direction", 360, "wind_direction_deg", 360),
    ],
)
def test_units_convert_on_load(tmp_path, name, unit, variable, value, column, stored):
    rows = table(tmp_path, name, value, variable, unit=unit)["air_samples"]
    assert (len(rows), rows.stamp[0]) == (48, pd.Timestamp("2020-06-01 05:00"))
    np.testing.assert_allclose(rows[column], stored, atol=1e-4)


def test_a_value_out_of_range_is_rejected_with_its_line(tmp_path):
    found = table(tmp_path, "t", [50, -99, 500, *[50] * 45], "temperature", unit="F")
    assert found["rejects"][["line", "text"]].values.tolist() == [[3, "-99"], [4, "500"]]
    assert len(found["air_samples"]) == 46


@pytest.mark.parametrize(
    ("values", "variable", "unit", "message"),
    [
        (np.linspace(40, 70, 48), "temperature", "C", 'from 40 to 70.*no temperature in "C"'),
        (np.linspace(990, 1000, 48), "pressure", "kPa", "kPa, hPa, Pa"),
        (np.linspace(0.2, 0.9, 48), "relative_humidity", None, "% or fraction"),
        (
            [1, 2, 3, 4, 5, 6] * 7 + ["(1)", "(2)", "(3)", "(4)"] + [7, 8],
            "temperature",
            "C",
            "no number",
        ),
        (5, "wind_speed", None, "nothing gives a known unit"),
    ],
)
def test_a_wrong_or_unknown_unit_is_refused(tmp_path, values, variable, unit, message):
    with pytest.raises(Refusal, match=message):
        table(tmp_path, "x", values, variable, unit=unit)


def test_the_settings_refuse_a_unit_of_another_quantity():
    with pytest.raises(ValidationError, match="Use m/s, km/h, mph or kt"):
        Series(column="w", variable="wind_speed", unit="C")


def test_a_native_file_loads_without_a_column_that_makes_no_sense(tmp_path):
    rows = "".join(f"2020,6,1,{h},{h * 10},{70 + h},2.5\n" for h in range(24))
    text = providers.SAM.format("Mine") + "Year,Month,Day,Hour,GHI,Tdry,Wspd\n" + rows
    for keys in ({}, {"series": [{"column": "GHI", "product": "own"}]}):
        found = read(tmp_path / "x", text, **keys)
        assert (len(found["samples"]), list(found["air_segments"].variables[0])) == (
            24,
            ["wind_speed"],
        )
        assert found["air_segments"]["product"][0] == found["segments"]["product"][0]
        assert "Tdry runs from 70 to 93" in found["rejects"].cause.item()
    mended = read(
        tmp_path / "x", text, series=[{"column": "Tdry", "variable": "temperature", "unit": "F"}]
    )
    assert len(mended["samples"]) == 24
    assert mended["air_samples"].iloc[7][["temperature_c", "wind_speed_m_s"]].tolist() == [25, 2.5]


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        (
            providers.solargis(
                "time reference UTC, time step 60 min", names="Date;Time;GHI;TEMP;RH;AP;WS"
            )
            + "01.06.2020;10:30;500;-9;40;980;3\n01.06.2020;11:30;-9;-99;-9;-9;-9\n",
            {},
        ),
        (
            "period_end,period,ghi,air_temp,relative_humidity,surface_pressure,wind_speed_10m\n"
            "2020-06-01T11:00:00Z,PT60M,500,-9,40,980,3\n",
            {"site": "x"},
        ),
        (
            "latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation\n"
            "40,-88,200,0,GMT,GMT\n\ntime,temperature_2m (°F),relative_humidity_2m (%),"
            "surface_pressure (hPa),wind_speed_10m (km/h)\n"
            "2020-06-01T10:00,15.8,40,980,10.8\n2020-06-01T11:00,,,,\n",
            {},
        ),
        (
            "STATIONS_ID;MESS_DATUM;QN;PP_10;TT_10;TM5_10;RF_10;FF_10;eor\n"
            "44;202006011010;3;980;-9;5;40;3;eor\n44;202006011020;3;-999;-999;5;-999;-999;eor\n",
            {},
        ),
    ],
    ids=["solargis", "solcast", "open_meteo", "dwd"],
)
def test_providers_own_names_and_codes(tmp_path, text, keys):
    found = read(tmp_path / "x", text, **keys)
    assert found["rejects"].empty
    assert found["air_samples"].stamp.tolist() == [pd.Timestamp("2020-06-01 10:00")]
    np.testing.assert_allclose(found["air_samples"][COLUMNS].iloc[0], [-9, 40, 98, 3], atol=1e-4)


@pytest.mark.parametrize(
    ("group", "speed", "direction"),
    [
        ("27010KT", 5.1444, 270),
        ("VRB03MPS", 3, np.nan),
        ("18036G54KMH", 10, 180),
        ("", np.nan, np.nan),
    ],
)
def test_a_reports_wind(tmp_path, group, speed, direction):
    text = f"KSIM 011253Z {group} 10SM CLR 12/M03 A2992 TEMPO 09050KT\n"
    report = read(tmp_path / "ksim_2020-06.txt", text)["reports"].iloc[0]
    np.testing.assert_allclose(
        [report.wind_speed_m_s, report.wind_direction_deg], [speed, direction], atol=1e-3
    )


@pytest.mark.parametrize(
    ("name", "reader", "kpa"),
    [
        ("nsrdb_psm/test_read_psm4.csv", pvlib.iotools.read_nsrdb_psm4, 0.1),
        ("surfrad/surfrad-slv16001.dat", pvlib.iotools.read_surfrad, 0.1),
        ("pvgis/tmy_45.000_8.000_2005_2023.csv", pvlib.iotools.read_pvgis_tmy, 0.001),
    ],
)
def test_real_files_agree_with_pvlib(shared, name, reader, kpa):
    theirs = reader(shared / "formats" / name)[0]
    theirs = theirs[["temp_air", "relative_humidity", "pressure", "wind_speed"]] * [1, 1, kpa, 1]
    ours = read(shared / "formats" / name)["air_samples"][COLUMNS]
    np.testing.assert_allclose(np.sort(ours, axis=0), np.sort(theirs, axis=0), rtol=1e-6)


def test_cimis_in_english_units_gives_the_same_weather_with_or_without_a_header(shared, tmp_path):
    whole = (shared / "formats/cimis/cimis_hourly.csv").read_text()
    rows = [line.split(",") for line in whole.splitlines()[1:] if line.strip()]
    bare = "".join(",".join([row[0], *row[3:]]) + "\n" for row in rows)
    for text in (whole, bare):
        first = read(tmp_path / "x", text)["air_samples"].iloc[0]
        assert (first.temperature_c, first.wind_speed_m_s) == pytest.approx(
            (16.278, 0.536), abs=1e-3
        )


def test_one_wild_humidity_does_not_hide_that_the_rest_are_fractions(tmp_path):
    with pytest.raises(Refusal, match="set its unit to % or fraction"):
        table(tmp_path, "rh", [55.0, *np.linspace(0.3, 0.9, 47)], "relative_humidity")


def test_inspect_offers_the_weather_that_is_sure(tmp_path):
    starts = pd.date_range("2021-04-01", periods=240, freq="h", tz="UTC")
    columns = {
        "GHI (W/m2)": tables.skies(starts, 40, -88, 60, 0).ground,
        "Air Temp (F)": 59,
        "Air Temp Max (F)": 70,
        "Module Temp (C)": 40,
        "Pressure (hPa)": 1013,
        "Wind Speed": 3,
        "RH (%)": 60,
    }
    pd.DataFrame(columns).to_csv(tmp_path / "roof.csv", index_label="time")
    whole = advice(tmp_path / "roof.csv", Workspace(tmp_path), "roof", 40, -88, "ground")
    text = whole.partition("\n\n")[2]
    [source] = tomllib.loads(re.sub(r"# \{", "{", text))["sources"]
    del source["files"]
    found = read(tmp_path / "roof.csv", **source)
    assert list(found["air_segments"].variables[0]) == ["temperature", "relative_humidity"]
    assert set(found["air_samples"].temperature_c) == {15}
    assert found["air_segments"]["product"][0] == found["segments"]["product"][0]
