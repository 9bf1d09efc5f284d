"""What stamps, spacings and sums are taken to mean, in tables."""

from datetime import UTC, datetime

import numpy as np
import pandas as pd
import pytest

from sunhouse.errors import Refusal
from support.reading import read, series

START = pd.Timestamp("2021-06-01")
_MINUTES = np.arange(10 * 1440)
_CLOUD = np.repeat(np.random.default_rng(1).uniform(0.4, 1, 240), 60)
SUN = np.maximum(np.sin((_MINUTES % 1440 - 359.5) / 720 * np.pi), 0) * 900 * _CLOUD
"""W/m2 in each minute of ten days."""
WH = np.append(0, np.cumsum(SUN)) / 60
HOURLY = SUN.reshape(-1, 60).mean(axis=1)


def load(tmp_path, times, values, unit=None, running_total=None, name="ghi", **keys):
    text = pd.DataFrame({"time": times, name: values}).to_csv(index=False)
    entry = {"column": name, "product": "p", "kind": "ground", "unit": unit}
    defaults = {"site": "s", "time": "time", "time_zone": "UTC", "stamp": "end"}
    entries = [entry | {"running_total": running_total}]
    return read(tmp_path / "t", text, **defaults | keys, series=entries)


def at(minutes):
    return START + pd.to_timedelta(minutes, "min")


def hours(tables):
    """The mean of each hour, by the time that each sample covers; NaN unless it is nearly whole."""
    rows = tables["samples"]
    assert rows.phase_s.notna().all()
    sums = pd.DataFrame({"s": rows.step_s, "j": rows.step_s * rows.value_w_m2})
    sums = sums.groupby(rows.stamp.dt.floor("h")).sum().reindex(at(np.arange(240) * 60))
    return (sums.j / sums.s).where(sums.s >= 2700).to_numpy()


def assert_right(tables, within, expected=HOURLY):
    found, is_lit = hours(tables), HOURLY > 0
    np.testing.assert_allclose(found[is_lit], expected[is_lit], atol=within)
    assert found[is_lit].sum() == pytest.approx(HOURLY.sum(), rel=0.005)


def edges(gaps):
    found = np.append(0, np.cumsum(gaps))
    return found[found <= len(SUN)]


_luck = np.random.default_rng(2)
SPACINGS = {
    "wandering": edges(_luck.integers(4, 8, 4000)),
    "wandering widely": edges(_luck.integers(1, 16, 4000)),
    "on a grid of five": edges(_luck.choice([5, 10, 15], 4000)),
    "every seven minutes": edges([7] * 4000),
    "jitter": np.append(0, np.arange(10, 14400, 10) + _luck.integers(-2, 3, 1439)),
    "finer at noon": edges([60] * 108 + [10] * 2000),
    "coarser at noon": edges([10] * 648 + [60] * 200),
    "a fine morning": edges([15] * 420 + [1] * 120 + [15] * 2000),
    "a coarse day": edges([5] * 1248 + [30] * 16 + [5] * 2000),
    "steady, then wandering": edges([1] * 5760 + [12, 17, 14, 18, 13] * 200),
    "wandering for a day": edges([5] * 1152 + [4, 7, 6, 7] * 60 + [5] * 2000),
}


@pytest.mark.parametrize("label", ["start", "end"])
@pytest.mark.parametrize("unit", ["W/m2", "Wh/m2"])
@pytest.mark.parametrize("name", SPACINGS)
def test_each_row_has_its_own_length(tmp_path, name, unit, label):
    minutes = SPACINGS[name]
    values = np.diff(WH[minutes]) / (1 if unit == "Wh/m2" else np.diff(minutes) / 60)
    stamps = minutes[:-1] if label == "start" else minutes[1:]
    # A row that spans the turn of an hour can only be shared out evenly.
    expected = np.diff(np.interp(np.arange(241) * 60, minutes, WH[minutes]))
    assert_right(load(tmp_path, at(stamps), values, unit, stamp=label), 20, expected)


@pytest.mark.parametrize("keys", [{"stamp": "instant"}, {"stamp": "centre"}, {"interval": "5min"}])
def test_wandering_snapshots_fill_their_hours(tmp_path, keys):
    minutes = SPACINGS["wandering"][:-1]
    assert_right(load(tmp_path, at(minutes), SUN[minutes], **keys), within=60)


@pytest.mark.parametrize("share", [0.05, 0.5])
def test_a_lost_row_does_not_thin_the_total_after_it(tmp_path, share):
    minutes = np.arange(0, 14401, 10)
    kept = np.random.default_rng(3).random(1440) > share
    found = series(load(tmp_path, at(minutes[1:])[kept], np.diff(WH[minutes])[kept], "Wh/m2"))
    truth = pd.Series(np.diff(WH[minutes]) * 6, at(minutes[:-1]))
    assert found.mean() == pytest.approx(
        truth.reindex(found.index, method="ffill").mean(), rel=0.03
    )


def remains(step, share, is_daylight_only=False):
    """The ends, in minutes, and the means of a scattered share of a regular record's rows."""
    minutes = np.arange(0, 14401, step)
    means = np.diff(WH[minutes]) * 60 / step
    kept = (np.random.default_rng(4).random(len(means)) < share) & (means >= is_daylight_only)
    return minutes[1:][kept], means[kept]


@pytest.mark.parametrize("unit", ["W/m2", "Wh/m2"])
@pytest.mark.parametrize("is_stated", [False, True])
@pytest.mark.parametrize("is_daylight_only", [False, True])
@pytest.mark.parametrize("share", [0.2, 0.5])
@pytest.mark.parametrize("step", [60, 15, 1])
def test_scattered_rows_keep_their_step(tmp_path, step, share, is_daylight_only, is_stated, unit):
    ends, means = remains(step, share, is_daylight_only)
    values = means * (step / 60 if unit == "Wh/m2" else 1)
    found = load(tmp_path, at(ends), values, unit, interval=f"{step}min" if is_stated else None)
    assert set(found["segments"].step_s) == {step * 60}
    assert list(series(found).index) == list(at(ends - step))
    np.testing.assert_allclose(series(found), means)


@pytest.mark.parametrize("interval", [None, "1h"])
@pytest.mark.parametrize("waits", [[5], [2, 2, 3, 2, 1], [4, 7, 3]])
def test_hours_are_hours_though_few_follow_each_other(tmp_path, waits, interval):
    ends = np.cumsum(waits * 15)
    found = load(tmp_path, at(ends * 60), HOURLY[ends - 1], interval=interval)
    assert set(found["segments"].step_s) == {3600}
    assert list(series(found).index) == list(at(ends * 60 - 60))


def test_a_stated_interval_holds_on_a_wandering_clock(tmp_path):
    ends, means = remains(60, 0.2)
    stamps = at(ends + np.random.default_rng(5).integers(-9, 10, len(ends)))
    found = load(tmp_path, stamps, means, interval="1h")
    assert set(found["segments"].step_s) == {3600}
    assert list(series(found).index) == list(at(ends - 60))
    with pytest.raises(Refusal, match="Set interval"):
        load(tmp_path, stamps, means)


@pytest.mark.parametrize("name", ["finer at noon", "coarser at noon"])
def test_daylight_rows_may_change_their_step(tmp_path, name):
    minutes = SPACINGS[name]
    means = np.diff(WH[minutes]) * 60 / np.diff(minutes)
    assert_right(load(tmp_path, at(minutes[1:])[means > 0], means[means > 0]), within=1e-6)


@pytest.mark.parametrize("steps", [(60, 180), (180, 60), (30, 120)])
def test_a_step_is_found_though_a_day_has_few_rows_of_it(tmp_path, steps):
    minutes = edges([steps[0]] * (7200 // steps[0]) + [steps[1]] * 240)
    means = np.diff(WH[minutes]) * 60 / np.diff(minutes)
    rows = load(tmp_path, at(minutes[1:])[means > 0], means[means > 0])["samples"]
    assert list(rows.sort_values("stamp").step_s) == list(np.diff(minutes)[means > 0] * 60)


def test_an_outage_in_a_wandering_record_stays_a_gap(tmp_path):
    minutes = SPACINGS["wandering"]
    kept = (minutes[1:] < 600) | (minutes[1:] > 780)
    found = hours(load(tmp_path, at(minutes[1:])[kept], np.diff(WH[minutes])[kept], "Wh/m2"))
    assert np.isnan(found[10:13]).all()
    assert found[13] == pytest.approx(HOURLY[13], rel=0.03)


def test_a_bad_flag_marks_every_mean_that_its_row_enters(tmp_path):
    rows = pd.DataFrame({"time": at(np.cumsum([4, 7, 6, 7] * 20)), "ghi": 100, "q": "ok"})
    rows.loc[1, "q"] = "bad"
    entry = {"column": "ghi", "product": "p", "kind": "ground", "flag_column": "q"}
    keys = {"site": "s", "time": "time", "time_zone": "UTC", "stamp": "end"}
    found = read(
        tmp_path / "t", rows.to_csv(index=False), **keys, series=[entry | {"bad_flags": ["bad"]}]
    )["samples"]
    overlaps = (found.stamp < at(11)) & (found.stamp + pd.to_timedelta(found.step_s, "s") > at(4))
    assert overlaps.any()
    assert list(found.flag == "bad") == list(overlaps)


def test_one_hour_totals_three_hours_apart_are_snapshots(tmp_path):
    ends = np.arange(3, 240, 3)
    found = load(tmp_path, at(ends * 60), HOURLY[ends - 1], "Wh/m2", interval="1h")
    assert found["segments"][["step_s", "is_snapshot"]].values.tolist() == [[10800, True]]
    assert series(found)[at(690)] == pytest.approx(HOURLY[11])


def counter(minutes, restart=0):
    return WH[minutes] - WH[np.maximum((minutes - 1 - restart) // 1440 * 1440 + restart, 0)]


COUNTED = {
    "hourly": (np.arange(60, 14401, 60), 0),
    "by the minute": (np.arange(1, 14401), 0),
    "restarting at 09:00": (np.arange(60, 14401, 60), 540),
    "restarting at noon": (np.arange(10, 14401, 10), 720),
    "never restarting": (np.arange(60, 14401, 60), None),
    "without nights": (np.array([m for m in range(0, 14400, 30) if 360 < m % 1440 <= 1080]), 0),
    "wandering": (SPACINGS["wandering"][1:], 0),
    "changing its step": (SPACINGS["finer at noon"][1:], 0),
}


@pytest.mark.parametrize("stated", [None, True])
@pytest.mark.parametrize("name", COUNTED)
def test_a_running_total_is_read_as_one(tmp_path, name, stated):
    minutes, restart = COUNTED[name]
    values = WH[minutes] + 5e4 if restart is None else counter(minutes, restart)
    assert_right(load(tmp_path, at(minutes), values * 0.0036, "MJ/m2", stated), within=40)


def test_a_running_total_read_at_instants_with_a_lost_row(tmp_path):
    minutes = np.delete(np.arange(60, 14401, 60), 10)
    found = hours(load(tmp_path, at(minutes), counter(minutes), "Wh/m2", stamp="instant"))
    assert list(np.flatnonzero(np.isnan(found))) == [10, 11]
    np.testing.assert_allclose(found[12:], HOURLY[12:], atol=1e-6)


def test_a_running_total_bridges_short_gaps(tmp_path):
    minutes = np.delete(np.arange(10, 14401, 10), np.arange(7, 1440, 13))
    assert_right(load(tmp_path, at(minutes), counter(minutes), "Wh/m2"), within=40)


def test_a_running_total_without_a_unit_asks_for_both_settings(tmp_path):
    minutes = np.arange(60, 14401, 60)
    with pytest.raises(Refusal, match=r"accumulate.*running_total = true and a unit"):
        load(tmp_path, at(minutes), counter(minutes))
    as_written = load(tmp_path, at(minutes), counter(minutes), running_total=False)
    np.testing.assert_allclose(series(as_written), counter(minutes))


@pytest.mark.parametrize("step", [1, 60, 180, 360, 720])
def test_plain_totals_are_not_taken_for_running_ones(tmp_path, step):
    minutes = np.arange(0, 14401, step)
    values = np.diff(WH[minutes])
    found = series(load(tmp_path, at(minutes[1:]), values, "Wh/m2"))
    np.testing.assert_allclose(found, values * 60 / step)


def test_energy_in_a_columns_name_is_not_taken_for_watts(tmp_path):
    assert series(load(tmp_path, at([60, 120]), 36, name="Q_J_cm2")).iloc[0] == pytest.approx(100)
    with pytest.raises(Refusal, match="Set unit"):
        load(tmp_path, at([60, 120]), 1, name="solar_kWh")


YEAR = pd.date_range("2021-01-01", "2022-01-01", freq="h", tz="UTC")


@pytest.mark.parametrize("pattern", [None, "%Y-%m-%d %H:%M %Z"])
@pytest.mark.parametrize(
    "zone",
    [
        "America/Chicago",
        "Asia/Shanghai",
        "America/Havana",
        "Europe/Dublin",
        "Asia/Manila",
        "Asia/Dubai",
    ],
)
def test_an_abbreviation_means_what_it_does_in_the_named_zone(tmp_path, zone, pattern):
    stamps = YEAR.tz_convert(zone).strftime("%Y-%m-%d %H:%M %Z")
    found = load(tmp_path, stamps, 1, time_zone=zone, stamp="start", time_format=pattern)
    assert series(found).index.equals(YEAR.tz_localize(None))


@pytest.mark.parametrize(
    ("spelling", "zone"),
    [
        ("%Y-%m-%d %H:%M CST", "America/Chicago"),
        ("%m/%d/%Y %I:%M %p (CST)", "-06:00"),
        ("%a %b %d %H:%M:%S CST %Y", "America/Chicago"),
        ("%Y-%m-%d %H:%M:%S MDT", None),
    ],
)
def test_one_abbreviation_all_year(tmp_path, spelling, zone):
    stamps = YEAR.tz_convert("Etc/GMT+6").strftime(spelling)
    found = load(tmp_path, stamps, 1, time_zone=zone, stamp="start")
    assert series(found).index.equals(YEAR.tz_localize(None))


@pytest.mark.parametrize("zone", [None, "UTC", "Europe/Paris"])
def test_an_abbreviation_with_several_meanings_is_not_guessed(tmp_path, zone):
    with pytest.raises(Refusal, match=r'"CST".*Set time_zone'):
        load(tmp_path, YEAR[:9].strftime("%Y-%m-%d %H:%M CST"), 1, time_zone=zone)


@pytest.mark.parametrize("first", ["1999-12-01", "1961-12-01", "2005-12-01"])
@pytest.mark.parametrize(
    ("header", "spelling", "pattern"),
    [
        ("year,month,day", "%y,%m,%d", None),
        ("yy,mm,dd", "%y,%m,%d", None),
        ("year,month,day", "%y,%m,%d", "%y %m %d"),
        ("a,b,c", "%d,%m,%y", "%d %m %y"),
        ("a,b,c", "%y,%j,0", "%y %j %H%M"),
        ("a", "%y%m%d", "%y%m%d"),
        ("a,b", "%d/%m/%y,00:00", "%d/%m/%y %H:%M"),
    ],
)
def test_years_of_two_digits(tmp_path, first, header, spelling, pattern):
    days = pd.date_range(first, periods=62)
    lines = days.strftime(spelling + ",100\n")
    text = f"{header},ghi\n" + "".join(
        line.removeprefix("0") if "," in header else line for line in lines
    )
    entry = {"column": "ghi", "product": "p", "kind": "ground"}
    keys = {"site": "s", "time": header.split(","), "stamp": "start", "time_format": pattern}
    assert series(read(tmp_path / "t", text, **keys, series=[entry])).index.equals(days)


def test_a_column_of_days_is_not_taken_for_months(tmp_path):
    entry = {"column": "ghi", "product": "p", "kind": "ground"}
    with pytest.raises(Refusal, match="time_format"):
        read(
            tmp_path / "t",
            "year,day,hour,ghi\n2020,1,10,5\n2020,1,11,5\n",
            time=["year", "day", "hour"],
            series=[entry],
        )


def test_a_columns_own_decimal_mark_outranks_the_clocks(tmp_path):
    rows = [f"2020-01-01;10.{m};{v}\n" for m, v in ((10, "1,5"), (20, "123,456"), (30, 7), (40, 7))]
    entry = {"column": "ghi", "product": "p", "kind": "ground"}
    keys = {"site": "s", "time": ["date", "time"], "time_zone": "UTC", "stamp": "start"}
    found = series(read(tmp_path / "t", "date;time;ghi\n" + "".join(rows), **keys, series=[entry]))
    assert (found.index[1], list(found)) == (pd.Timestamp("2020-01-01 10:20"), [1.5, 123.456, 7, 7])


@pytest.mark.parametrize("step", ["min", "h", "D", "MS"])
@pytest.mark.parametrize(("row", "year"), [(30, 1900), (0, 1970), (59, 2200), (30, 2012)])
def test_a_stray_stamp_is_rejected_with_its_line(tmp_path, step, row, year):
    times = list(pd.date_range("2015-06-01", periods=60, freq=step))
    times[row] = times[row].replace(year=year)
    found = load(tmp_path, times, 5, stamp="start")
    assert (list(found["rejects"].line), len(found["samples"])) == ([row + 2], 59)


def test_a_stamp_in_the_future_is_rejected(tmp_path):
    today = pd.Timestamp(datetime.now(UTC).date())
    times = [*pd.date_range(end=today, periods=48, freq="h"), today + pd.Timedelta(days=9)]
    [reject] = load(tmp_path, times, 5)["rejects"].itertuples()
    assert (reject.line, reject.cause) == (50, "p ghi is dated in the future")


@pytest.mark.parametrize(
    "pieces",
    [
        [("1985-03-01", 24, "h"), ("2015-01-01", 2000, "h")],
        [(f"{1976 + 7 * month % 30}-{month:02}-01", 600, "h") for month in range(1, 13)],
        [("1990-01-01", 300, "D"), ("2000-01-01", 1, "D"), ("2015-01-01", 300, "D")],
        [("1960-01-01", 6, "MS"), ("2000-01-01", 200, "MS")],
    ],
)
def test_real_gaps_cost_nothing(tmp_path, pieces):
    times = np.concatenate(
        [pd.date_range(first, periods=n, freq=step) for first, n, step in pieces]
    )
    assert len(load(tmp_path, times, 5, stamp="start")["samples"]) == len(times)
