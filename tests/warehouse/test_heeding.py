import pytest

pytestmark = pytest.mark.xdist_group("lab")
HEADLINE = "from findings where topic = 'resource' and site_id = ?"
TOPICS = "select topic from warnings where site_id = ? and product = 'meyers_dale' order by 1"


def test_a_shaded_station_corrects_nothing_and_its_twin_does(lab):
    made = lab("from corrections where product = 'orbiter'").set_index("site_id")
    assert made.method["walled"] == "none" != made.method["open"]
    assert "is shaded" in made.explanation["walled"]
    assert lab.row(HEADLINE, "walled")["product"] == "orbiter"
    assert lab.row(HEADLINE, "open")["product"] == "orbiter_corrected"


def test_it_stays_out_of_pools_rollups_and_the_coast(lab):
    rollup = lab.row(
        "from validation_rollups where product = 'orbiter' and resolution = 'hourly' "
        "and subset = 'all' and label = 'all'"
    )
    assert (rollup.n_sites, rollup.mbe_pct) == pytest.approx((1, 6), abs=0.3)
    assert lab.rows(
        "select site_id, is_fitted from coast_profile where product = 'orbiter' order by 1"
    ) == [("open", True), ("walled", False)]
    assert lab.column(
        "select distinct site_id from internal.int_fits where product = 'orbiter' and is_pooled"
    ) == ["open"]


def test_it_calibrates_no_airport(lab):
    calibrated = "select site_id from series where product = 'meyers_dale_calibrated'"
    assert {"open_airport", "walled_airport"} & set(lab.column(calibrated)) == {"open_airport"}
    assert "calibration" in lab.column(TOPICS, "walled_airport")
    assert "calibration" not in lab.column(TOPICS, "open_airport")


def test_a_step_is_the_sensors_only_if_the_satellite_lacks_it(lab):
    assert lab.rows("select site_id, fault from station_faults where product = 'ground_steps'") == [
        ("sensor_steps", "reads 15% low from January 2005 to December 2009")
    ]
    methods = dict(lab.rows("select site_id, method from corrections where product = 'watcher'"))
    assert "none" not in methods.values()
    assert lab.row(HEADLINE, "sensor_steps")["product"] == "watcher_corrected"


def test_annual_totals_across_a_break_say_so(lab):
    marks = "select distinct has_break from resource_annual where site_id = ? and product like ?"
    assert lab.column(marks, "sky_steps", "%") == [True]
    assert lab.column(marks, "sensor_steps", "watcher%") == [False]
    assert "a break in January 2005" in lab.row(HEADLINE, "sky_steps").message
    assert "break" not in lab.row(HEADLINE, "sensor_steps").message


def test_the_airport_model_over_snow_stops_at_the_top_of_the_atmosphere(lab):
    highest = "select max(value_w_m2 / toa_w_m2) from hourly where site_id = ? and toa_w_m2 > 0"
    assert lab.value(highest, "snowy") == pytest.approx(1)
    assert lab.value(highest, "frozen") < 0.95


def test_unknown_snow_is_warned_of_only_where_it_freezes(lab):
    assert lab.column(TOPICS, "frozen") == ["calibration", "snow"]
    assert lab.column(TOPICS, "snowy") == ["calibration"]
    assert "snow" not in lab.column(TOPICS, "open_airport")


def test_a_typical_years_headline_is_its_own_ghi(lab):
    means = dict(lab.rows("select product, mean_w_m2 from series where site_id = 'typical'"))
    assert means["meyers_dale"] > 1.2 * means["tmy3"]
    assert (
        f"{means['tmy3'] * 0.024:.2f} kWh/m2 a day (tmy3," in lab.row(HEADLINE, "typical").message
    )
