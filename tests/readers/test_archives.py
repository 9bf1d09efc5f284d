"""An archive gives the members that are of use, and tells of any that it loses."""

import numpy as np
import pandas as pd
import pytest

from sunhouse.errors import Refusal
from sunhouse.flows.reading import file_rows
from sunhouse.settings.sources import Source
from support import providers
from support.netcdf import SUNSHINE, era5, packed
from support.reading import read, series, zipped

ACCUM, INSTANT = (f"data_stream-oper_stepType-{kind}.nc" for kind in ("accum", "instant"))
DOCUMENTS = {
    "README.txt": "Version 2, of 2020.\nThe columns are:\ntime\nghi\nAsk before you publish.\n",
    "licence.pdf": b"%PDF-1.4\n\x00\x01\x02\xff\xfe" * 40,
    "about.html": "<html><body>1 2 3</body></html>",
    "notes.docx": zipped({"word/document.xml": "<?xml version='1.0'?><p>Notes</p>"}),
}
TABLE = {
    "site": "roof",
    "time": "time",
    "time_zone": "UTC",
    "stamp": "start",
    "series": [{"column": "ghi", "product": "roof", "kind": "ground"}],
}


@pytest.fixture
def load(tmp_path):
    return lambda members, **keys: read(tmp_path / "a.zip", zipped(members), **keys)


def era5_zip(is_point, names=(ACCUM, INSTANT)):
    return dict(zip(names, map(packed, era5(is_point)), strict=True))


@pytest.mark.parametrize("names", [(ACCUM, INSTANT), ("data_0.nc", "data_1.nc")])
@pytest.mark.parametrize("keys", [{}, {"format": "netcdf"}, {"series": [{"column": "ssrd"}]}])
def test_era5s_grid_gives_its_radiation(load, names, keys):
    tables = load(era5_zip(False, names) | DOCUMENTS, **keys)
    means = tables["grid_values"].groupby("stamp").ghi.mean()
    np.testing.assert_allclose(means, SUNSHINE, atol=1e-3)
    assert tables["rejects"].empty


@pytest.mark.parametrize(
    "listed",
    [[], [{"column": "ssrd"}], [{"column": "ssrd"}, {"column": "t2m", "variable": "temperature"}]],
)
def test_era5s_point_gives_its_weather_too(load, listed):
    tables = load(era5_zip(True), series=listed)
    np.testing.assert_allclose(series(tables), SUNSHINE)
    assert tables["air_segments"][["site_id", "product"]].values.tolist() == [["40n_10e", "era5"]]
    assert tables["air_samples"].temperature_c.tolist() == pytest.approx([20] * 72)
    assert tables["rejects"].empty


@pytest.mark.parametrize("is_point", [False, True])
def test_era5s_radiation_cut_short_or_misspelt_is_refused(load, is_point):
    members = era5_zip(is_point)
    with pytest.raises(Refusal, match=r'accum\.nc: there is no variable "srd"'):
        load(members, series=[{"column": "srd"}])
    with pytest.raises(Refusal, match=r"accum\.nc: .*Fetch it again"):
        load(members | {ACCUM: members[ACCUM][:-100]})


def test_a_grid_of_weather_alone_is_refused(load):
    with pytest.raises(Refusal, match=r"instant\.nc: it has no radiation"):
        load({INSTANT: era5_zip(False)[INSTANT]} | DOCUMENTS)


def tower(*steps):
    def rows(header, row):
        return "\n".join([header, *(row.format(n) for n in range(10, 22))])

    timed = "TIMESTAMP_START,TIMESTAMP_END"
    files = {
        "FULLSET_HR": rows(f"{timed},SW_IN_F,SW_IN_F_QC", "20200601{0}00,20200601{0}59,500,0"),
        "FULLSET_DD": rows("TIMESTAMP,SW_IN_F,SW_IN_F_QC", "202006{},250,1"),
        "FULLSET_WW": rows(f"{timed},SW_IN_F,SW_IN_F_QC", "20{0}0101,20{0}0107,90,1"),
        "FULLSET_MM": rows("TIMESTAMP,SW_IN_F,SW_IN_F_QC", "20{}06,240,1"),
        "FULLSET_YY": rows("TIMESTAMP,SW_IN_F,SW_IN_F_QC", "20{},150,1"),
        "ERAI_HR": rows(f"{timed},TA_ERA,SW_IN_ERA", "20200601{0}00,20200601{0}59,20,450"),
        "ERAI_DD": rows("TIMESTAMP,TA_ERA,SW_IN_ERA", "202006{},20,260"),
        "AUXMETEO": rows("ID,VARIABLE,PARAMETER,VALUE,TIMESTAMP", "{},SW_IN,ERA_SLOPE,1.02,-9999"),
        "AUXNEE": rows("ID,VARIABLE,PARAMETER,VALUE,TIMESTAMP", "{},USTAR,RUN,1,2020"),
    }
    return {
        f"FLX_US-Sim_FLUXNET2015_{kind}_2010-2021_1-4.csv": text
        for kind, text in files.items()
        if kind not in steps
    }


@pytest.mark.parametrize(
    ("absent", "expected"), [((), ("sample", 500)), (("FULLSET_HR",), ("day", 250))]
)
def test_fluxnet_gives_its_finest_record_alone(load, absent, expected):
    tables = load(tower(*absent) | DOCUMENTS)
    rows = tables["samples"]
    assert list(zip(rows.resolution, rows.value_w_m2, strict=True)) == [expected] * 12
    assert (set(rows.site_id), tables["rejects"].empty) == ({"fluxnet_us_sim"}, True)


def test_fluxnets_sums_do_not_hide_a_lost_record(load):
    name = "FLX_US-Sim_FLUXNET2015_FULLSET_HR_2010-2021_1-4.csv"
    with pytest.raises(Refusal, match=r"FULLSET_HR.*: it is empty"):
        load(tower() | {name: ""})


DWD = {
    "Metadaten_Geographie_00007.txt": providers.DWD_PLACES,
    "Metadaten_Fehlwerte_00007.txt": "Stations_ID;Von;Bis;eor\n" + "7;19790101;19790131;eor\n" * 9,
    "Metadaten_Parameter_00007.html": "<html></html>",
    "produkt_st_stunde_00007.txt": providers.SAMPLES["dwd_hourly"][1],
}


@pytest.mark.parametrize("keys", [{}, {"format": "dwd"}])
def test_dwd_gives_its_readings_and_its_place(load, keys):
    tables = load(DWD, **keys)
    assert (len(series(tables)), tables["rejects"].empty) == (12, True)
    assert tables["stations"].latitude.max() == 52


@pytest.mark.parametrize("left", ["", b"\x00\x01\xff" * 200, "7;2020060110:00;1;5.0;eor\n" * 9])
def test_dwds_place_does_not_hide_lost_readings(load, left):
    with pytest.raises(Refusal, match="produkt_st_stunde"):
        load(DWD | {"produkt_st_stunde_00007.txt": left})


def day(number, header="time,ghi"):
    times = pd.date_range(f"2020-06-{number:02}", periods=24, freq="h")
    return "\n".join([header, *(f"{time},100" for time in times)])


def test_documents_beside_a_table_raise_nothing(load):
    tables = load({"1.csv": day(1)} | DOCUMENTS, **TABLE)
    assert (len(series(tables)), tables["rejects"].empty) == (24, True)


@pytest.mark.parametrize(
    ("name", "left"),
    [
        ("day_2.log", "Server busy. Try again."),
        ("june.csv", ""),
        ("june.csv", "<html>Not found</html>"),
        ("june", day(2, header="")),
    ],
    ids=range(4),
)
def test_a_lost_member_that_may_be_data_is_listed(load, name, left):
    tables = load({"day_1.log": day(1), name: left}, **TABLE)
    assert len(series(tables)) == 24
    assert tables["rejects"].cause.item().startswith(f"passed over {name}")


def test_a_member_that_lacks_a_column_is_refused(load):
    with pytest.raises(Refusal, match=r'june\.csv.*"ghi"'):
        load({"may.csv": day(1), "june.csv": day(2, "time,global")}, **TABLE)


def test_a_member_that_another_source_reads_is_not_lost(tmp_path):
    path = tmp_path / "a.zip"
    path.write_bytes(zipped({"roof.csv": day(1), "mast.csv": day(1, "stamp,sun")}))
    other = {"time": "stamp", "series": [{"column": "sun", "product": "mast", "kind": "ground"}]}
    sources = [Source(files="*", **TABLE), Source(files="*", **TABLE | other)]
    names = [name for name, _ in file_rows(path, sources)]
    assert (names.count("samples"), names.count("rejects")) == (2, 0)
