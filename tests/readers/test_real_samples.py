import gzip
import io
from pathlib import Path

import numpy as np
import pandas as pd
import pvlib
import pytest
from pvlib import iotools

from support.reading import read, series

PVLIB_DATA = Path(pvlib.__file__).parent / "data"


def _text(path):
    return io.StringIO(gzip.decompress(path.read_bytes()).decode())


# By file: pvlib's GHI, and how many seconds its index is after the start that Sunhouse stores.
BY_PVLIB = {
    "surfrad/surfrad-slv16001.dat": (lambda p: iotools.read_surfrad(p)[0].ghi, 60),
    "solrad/abq19056.dat": (lambda p: iotools.read_solrad(p)[0].ghi, 60),
    "solrad/msn19056.dat": (lambda p: iotools.read_solrad(p)[0].ghi, 60),
    "bsrn/bsrn-pay0616.dat.gz": (lambda p: iotools.read_bsrn(p)[0].ghi, 0),
    "midc/midc_20181014.txt": (lambda p: iotools.read_midc(p)["Global PSP [W/m^2]"], 60),
    "midc/midc_raw_20181018.txt": (
        lambda p: iotools.read_midc(p, raw_data=True)["Global Horiz (platform) [W/m^2]"],
        60,
    ),
    "uscrn/CRNS0101-05-2019-AZ_Tucson_11_W.txt": (lambda p: iotools.read_crn(p).ghi, 300),
    "srml/SRML-day-EUPO1801.txt": (lambda p: iotools.read_srml(p).ghi_0.tz_localize(None), 0),
    "nsrdb_psm/test_read_psm3.csv": (lambda p: iotools.read_nsrdb_psm4(p)[0].ghi, 900),
    "nsrdb_psm/test_read_psm4.csv": (lambda p: iotools.read_nsrdb_psm4(p)[0].ghi, 900),
    "cams/cams_radiation_1min_verbose.csv": (lambda p: iotools.read_cams(p)[0].ghi, 0),
    "cams/cams_radiation_monthly.csv": (lambda p: iotools.read_cams(p, label="left")[0].ghi, 0),
    "pvgis/tmy_45.000_8.000_2005_2023.csv": (lambda p: iotools.read_pvgis_tmy(p)[0].ghi, -634),
    "pvgis/tmy_45.000_8.000_2005_2023.json.gz": (
        lambda p: iotools.read_pvgis_tmy(_text(p), pvgis_format="json")[0].ghi,
        -634,
    ),
    "epw/USA_NJ_McGuire.AFB.724096_TMY3.epw.gz": (lambda p: iotools.read_epw(_text(p))[0].ghi, 0),
    # pvlib believes the header's zone, which is an hour ahead of the rows.
    "epw/tmy_45.000_8.000_2005_2023.epw.gz": (lambda p: iotools.read_epw(_text(p))[0].ghi, -4234),
}


@pytest.mark.parametrize("name", BY_PVLIB)
def test_values_and_times_equal_pvlibs(shared, name):
    theirs, lag_s = BY_PVLIB[name]
    expected, found = (
        theirs(shared / "formats" / name).dropna().sort_index(),
        series(read(shared / "formats" / name, site="x")),
    )
    times = pd.to_datetime(expected.index, utc=True).tz_localize(None)
    assert list(found.index + pd.Timedelta(seconds=lag_s)) == list(times)
    np.testing.assert_allclose(found, expected, atol=1e-3)


def test_typical_years_equal_pvlibs():
    for name, expected in (
        ("12839.tm2", iotools.read_tmy2(PVLIB_DATA / "12839.tm2")[0].GHI),
        ("723170TYA.CSV", iotools.read_tmy3(PVLIB_DATA / "723170TYA.CSV")[0].ghi),
    ):
        tables = read(PVLIB_DATA / name)
        assert sorted(series(tables, product=tables["formats"][0])) == sorted(expected)
        assert len(tables["reports"]) == 8760


def test_a_regional_power_file_is_a_grid_without_month_13(shared):
    cells = read(next((shared / "formats/power").glob("POWER_Regional*")))["grid_values"]
    assert (len(cells), cells.stamp.nunique()) == (16 * 12, 12)
