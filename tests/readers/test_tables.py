import csv
import gzip
import io

import numpy as np
import pandas as pd
import pytest

from sunhouse.errors import Refusal
from sunhouse.flows.readers import intake
from support import samples
from support.reading import read, series, zipped

SERIES = [{"column": "ghi", "product": "p", "kind": "ground"}]
KEYS = {"site": "s", "time": "time", "time_zone": "UTC", "stamp": "start", "series": SERIES}
TIMES = pd.date_range("2020-01-12", periods=60, freq="h")
FRAME = pd.DataFrame({"time": TIMES, "note": "café, au lait", "ghi": np.arange(60) * 10.5})
CLEAN = FRAME.to_csv(index=False)


def ghi(tmp_path, content, **keys):
    return series(read(tmp_path / "t", content, **KEYS | keys))


def saved(method):
    stream = io.BytesIO()
    getattr(FRAME, method)(stream, index=False)
    return stream.getvalue()


def dated(pattern):
    return FRAME.to_csv(index=False, date_format=pattern)


RESAVED = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "code page": CLEAN.encode("cp1252"),
    "carriage returns": CLEAN.replace("\n", "\r"),
    "semicolons and decimal commas": FRAME.to_csv(index=False, sep=";", decimal=","),
    "header case and spaces": CLEAN.replace("time,note,ghi", " Time , Note,GHI "),
    "title, units, blanks and footer": "Roof logger\n\n"
    + CLEAN.replace("ghi\n", "ghi\n,,W/m2\n\n")
    + "\nExported by hand\n",
    "reordered, with a quoted comma": FRAME[["ghi", "note", "time"]]
    .rename(columns={"note": "a, b"})
    .to_csv(index=False),
    "R's row numbers, without a name": FRAME.to_csv(index_label=False),
    "R's row numbers, between spaces": FRAME.to_csv(
        index_label=False, sep=" ", quoting=csv.QUOTE_NONNUMERIC
    ),
    "a flag under the value's name": "time,ghi,ghi\n,quality,\n"
    + FRAME.assign(note=8).to_csv(index=False, header=False),
    "day first": dated("%d.%m.%Y %H:%M"),
    "am and pm": dated("%m/%d/%Y %I:%M:%S %p"),
    "month names": dated("%d-%b-%y %H:%M"),
    "shuffled and repeated": pd.concat([FRAME, FRAME[:24]])
    .sample(frac=1, random_state=1)
    .to_csv(index=False),
    "xlsx": saved("to_excel"),
    "parquet": saved("to_parquet"),
    "zip with a read-me": zipped({"../../escape.csv": CLEAN, "README": "Notes."}),
    **{
        unit: FRAME.assign(time=TIMES.as_unit(unit).asi8).to_csv(index=False)
        for unit in ("s", "us", "ns")
    },
}


@pytest.mark.parametrize("name", RESAVED)
def test_a_resaved_table_gives_the_clean_files_result(tmp_path, name):
    assert list(ghi(tmp_path, RESAVED[name]).items()) == list(zip(TIMES, FRAME.ghi, strict=True))


@pytest.mark.parametrize("name", ["cimis_web", "psm_in_utc"])
def test_a_native_file_resaved_by_a_spreadsheet(tmp_path, name):
    text = samples.EVERY[name][1]
    padded = "".join(
        line.replace(",", ";").replace(";0900", ";900") + ";;\r\n" for line in text.splitlines()
    )
    pd.testing.assert_series_equal(
        series(read(tmp_path / "b", padded.encode("utf-16"))), series(read(tmp_path / "a", text))
    )


@pytest.mark.parametrize(
    ("text", "keys", "expected"),
    [
        ("time,ghi\n01/02/2020 10:00,1\n01/02/2020 11:00,1\n", {}, "time_format"),
        ("time,ghi\n13/02/2020 10:00,1\n02/14/2020 11:00,1\n", {}, "line 3 fits only month-first"),
        ("time,ghi\n2020-01-01 10:00,1,5\n2020-01-01 11:00,2,5\n", {}, "header has 2"),
        ("n,ghi,time\n1,1,5,2020-01-01 10:00\n2,2,5,2020-01-01 11:00\n", {}, "header has 3"),
        ("time,ghi,ghi\n,W/m2,\n2020-01-01,1,8\n", {}, '2 columns are named "ghi"'),
        (CLEAN, {"stamp": None}, "Set stamp"),
        (CLEAN, {"time_zone": None}, "Set time_zone"),
        (CLEAN.replace("ghi", "gih"), {}, 'no column "ghi"'),
        (CLEAN, {"interval": "1d"}, "rows are 1h apart"),
        ("x" * 2_000_000, {}, "bytes long"),
        (gzip.compress(CLEAN.encode())[:-20], {}, "cut short"),
        (
            zipped({"a": zipped({"b": zipped({"c": zipped({"d": zipped({"e": CLEAN})})})})}),
            {},
            "nested",
        ),
    ],
    ids=range(12),
)
def test_what_is_ambiguous_or_beyond_a_limit_is_refused_with_the_fix(
    tmp_path, text, keys, expected
):
    with pytest.raises(Refusal, match=expected):
        ghi(tmp_path, text, **keys)


def test_an_archive_that_swells_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(intake, "MAX_UNPACKED_BYTES", 1000)
    with pytest.raises(Refusal, match="unpacks to more than"):
        ghi(tmp_path, gzip.compress(CLEAN.encode()))


@pytest.mark.parametrize("midnight", ["2020-02-28,24:00", "2020-02-28,2400", "2020-02-29,00:00"])
def test_midnight_ends_its_own_day(tmp_path, midnight):
    late = "2300" if ":" not in midnight else "23:00"
    found = ghi(
        tmp_path,
        f"date,time,ghi\n2020-02-28,{late},1\n{midnight},2\n",
        time=["date", "time"],
        stamp="end",
    )
    assert found.index[-1] == pd.Timestamp("2020-02-28 23:00")


def test_a_repeated_day_is_reported(tmp_path):
    rejects = read(tmp_path / "t", pd.concat([FRAME, FRAME[:24]]).to_csv(index=False), **KEYS)[
        "rejects"
    ]
    assert list(rejects.line) == list(range(62, 86))


def test_wandering_stamps_are_snapped_and_never_truncated(tmp_path):
    found = ghi(
        tmp_path,
        (
            "time,ghi\n2020-01-01 17:00,1\n2020-01-01 17:59,2\n2020-01-01 19:00,3\n"
            "2020-01-01 20:01,4\n"
        ),
    )
    assert list(found.index) == list(pd.date_range("2020-01-01 17:00", periods=4, freq="h"))


def test_undeclared_missing_codes_are_no_values(tmp_path):
    found = ghi(
        tmp_path, FRAME.assign(ghi=[-99999, -7999, -5555, *FRAME.ghi[3:]]).to_csv(index=False)
    )
    assert len(found) == 57


def test_nul_bytes_and_a_cut_last_line_cost_only_their_rows(tmp_path):
    tables = read(tmp_path / "t", CLEAN.replace(",31.5", ",3\0\x001.5")[:-22], **KEYS)
    assert sorted(tables["rejects"].line) == [5, 61]
    assert len(tables["samples"]) == 58


@pytest.mark.parametrize(
    ("unit", "factor"),
    [
        ("kW/m2", 1000),
        ("Wh/m2", 4),
        ("kWh/m2", 4000),
        ("J/m2", 1 / 900),
        ("MJ/m2", 1e6 / 900),
        ("Ly", 41840 / 900),
    ],
)
def test_units_convert_by_the_interval(tmp_path, unit, factor):
    text = "time,ghi\n2020-01-01 12:00,0.1\n2020-01-01 12:15,0.1\n"
    assert ghi(tmp_path, text, series=[SERIES[0] | {"unit": unit}]).iloc[0] == pytest.approx(
        0.1 * factor
    )
    assert ghi(tmp_path, text.replace("ghi", f"ghi [{unit}]")).iloc[0] == pytest.approx(
        0.1 * factor
    )
