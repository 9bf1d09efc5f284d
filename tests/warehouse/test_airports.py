from itertools import product

import numpy as np
import pandas as pd
import pytest

from support import tables
from support.lab import airports

pytestmark = pytest.mark.xdist_group("lab")
LOW_OVERCAST = 0.31 / 0.9


def tc(*layers):
    """The paper's formula over bare ground, for (coverage, base in thousands of feet)."""
    total = 1
    for coverage, base in layers:
        band = 0 if base < 4 else 1 if base <= 10 else 2 if base <= 18 else 3
        t = ([0.31, 0.41, 0.46, 0.67] if coverage == 1 else [0.63, 0.53, 0.52, 0.66])[band]
        total *= (1 - coverage * (1 - t)) / (0.9 if base <= 18 else 1)
    return total


def scattered(*bases):
    return tc(*((0.3, base) for base in bases))


ANY_HEIGHT = np.mean([scattered(2.5 * n) for n in range(11)])
EXPECTED = {
    **{
        f"{pattern} {ceiling}": tc(
            *(
                (0.3 if a == "S" else 0.7, ceiling / 1000 + int(o))
                for a, o in zip(pattern, offsets.split(), strict=True)
            )
        )
        for pattern, row in airports.PATTERNS.items()
        for ceiling, offsets in zip(airports.CEILINGS_FT, row, strict=True)
    },
    **{
        f"{amount} {base}": tc((coverage, base / 1000))
        for amount, coverage in (("FEW", 0.3), ("BKN", 0.7), ("OVC", 1))
        for base in (3900, 4000, 10000, 10100, 18000, 18100)
    },
    "1 scattered": ANY_HEIGHT,
    "2 scattered": (scattered(2, 12) + scattered(15, 25)) / 2,
    "3 scattered": scattered(5, 10, 20),
    "4 scattered": scattered(2, 8, 12, 20),
    "5 scattered": scattered(2, 5, 9, 14, 20),
    "thin above": scattered(8) * (1 - 0.3 * 0.05),
    "thin overcast": 0.87,
    "five with ceiling": tc((0.3, 2), (0.3, 5), (0.7, 9), (0.7, 14), (1, 20)),
    "some heights": tc((0.3, 12), (1, 21)),
    "partly obscured": tc((0.3, 0.9), (0.7, 5)),
    "obscured": LOW_OVERCAST,
    "zero tenths": tc((0.7, 12)),
    "clear": 1,
    "cover": scattered(7) * (1 - 0.5 * 0.05),
    "opaque cover": LOW_OVERCAST,
    "low ceiling": (tc((0.7, 3)) + tc((1, 3))) / 2,
    "middle ceiling": np.mean(
        [tc((c, 8), *below) for c, below in product((0.7, 1), ([], [(0.3, 3)]))]
    ),
    "high ceiling": np.mean(
        [tc((c, 13), *below) for c, below in product((0.7, 1), ([], [(0.3, 3)]))]
    ),
    "no ceiling": ((1 + ANY_HEIGHT) / 2) ** 2,
}


@pytest.fixture(scope="module")
def cases(lab):
    hours = lab(
        "select start_local, tc from internal.int_report_hours where start_local < '1951-01-01'"
    )
    return hours.set_index("start_local").tc


@pytest.mark.parametrize(("number", "name"), list(enumerate(airports.CASES)))
def test_cloud_transmittance_of_each_rule(cases, number, name):
    time = airports.FIRST_CASE + pd.Timedelta(hours=number - 6)
    assert cases[time] == pytest.approx(EXPECTED[name])


def hour(lab, local):
    return lab.row(
        "from meyers_dale_hours where start_utc = ?", pd.Timestamp(local) + pd.Timedelta("6h")
    )


def test_a_clear_hour_by_hand(lab):
    mu = tables.sun(pd.DatetimeIndex(["1990-07-01 18:00"]), *airports.PLACE[:2], 60).mu.iloc[0]
    mass = 35 / np.sqrt(1224 * mu**2 + 1)
    water = np.exp(0.1133 - np.log(2.77 + 1) + 0.0393 * 50)
    gases = 1.021 - 0.084 * np.sqrt(mass * (0.00949 * 99 + 0.051))
    top = 1353 * (1 + 0.034 * np.cos(2 * np.pi * 181 / 365)) * mu
    expected = top * gases * (1 - 0.077 * (water * mass) ** 0.3) * 0.935**mass
    assert hour(lab, "1990-07-01 12:00").value_w_m2 == pytest.approx(expected, rel=5e-4)


def test_the_cloudless_hour_is_the_public_function(lab):
    ratios = lab.column(
        """
        select cloudless_w_m2 / sunlit_share / meyers_dale_clear_sky(
            toa_w_m2 / sunlit_share / solar_ephemeris(date + interval 12 hour).normal_w_m2,
            dayofyear(date), pressure_kpa, dew_point_c, if(month(date) = 1, 2.70, 2.77), 0.935
        )
        from meyers_dale_hours inner join internal.int_sunlit_hours using (start_utc, date)
        where site_id = 'airport' and site_key = hash(site_id) and month(date) in (1, 7)
        """
    )
    assert len(ratios) > 100
    np.testing.assert_allclose(ratios, 1, rtol=1e-6)


def test_a_short_gap_is_interpolated_and_a_long_one_loses_the_day(lab):
    bridged = hour(lab, "1990-07-02 10:00")
    assert bridged.cloud_transmittance == pytest.approx(LOW_OVERCAST + (1 - LOW_OVERCAST) / 3)
    assert bridged.cloud_fallback == "cloud_interpolated"
    assert pd.isna(hour(lab, "1990-07-03 11:00").value_w_m2)
    days = lab.column(
        "select day(date) from daily where site_id = 'airport' and year(date) = 1990 order by 1"
    )
    assert days == [1, 2, 4, 5, 6, 7]


def test_heights_every_third_hour_are_interpolated_rather_than_guessed(lab):
    assert hour(lab, "1990-07-04 13:00").cloud_transmittance == pytest.approx(0.67)


def test_reports_within_an_hour_weigh_by_time(lab):
    assert hour(lab, "1990-07-07 12:00").cloud_transmittance == pytest.approx(
        0.75 + 0.25 * LOW_OVERCAST
    )


def test_dew_point_and_pressure_fall_back_and_say_so(lab):
    assert hour(lab, "1990-07-05 12:00").dew_point_fallback == "dew_point_day"
    assert hour(lab, "1990-07-06 12:00")[["dew_point_c", "pressure_kpa"]].tolist() == pytest.approx(
        [10, 99]
    )
    assert "pressure_climatology" in lab.value(
        "select fallbacks from meyers_dale_days where date = '1990-07-06'"
    )


@pytest.mark.parametrize(
    ("day", "albedo", "fallback"),
    [
        ("1991-01-10", 0.65, "snow_neighbour"),
        ("1991-01-11", 0.2, "snow_neighbour"),
        ("1992-01-10", 0.65, "snow_climatology"),
    ],
)
def test_snow(lab, day, albedo, fallback):
    noon = hour(lab, f"{day} 12:00")
    assert (noon.cloud_transmittance, noon.snow_fallback) == (
        pytest.approx(0.31 / (1 - albedo / 2)),
        fallback,
    )
