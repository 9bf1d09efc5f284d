import numpy as np
import pandas as pd
import pytest

from sunhouse.udfs.sensors import level_spans
from support.lab import sensors

pytestmark = pytest.mark.xdist_group("lab")
FAULTS = "from sensor_faults where product = 'ground_probe'"
BEST = "select product from best_estimates where site_id = ?"


def test_each_planted_fault_is_found_and_nothing_else(lab):
    assert lab.rows(f"select site_id, kind {FAULTS} order by 1") == [
        ("dropped", "step"),
        ("dropped_hours", "step"),
        ("fading", "drift"),
        ("mended", "step"),
        ("miscalibrated", "scale"),
        ("soiled", "step"),
    ]


@pytest.mark.parametrize(
    ("site_id", "first", "last", "size_pct", "slack_days"),
    [
        ("dropped", "2016-05-10", "2017-12-31", -8, 21),
        ("mended", "2014-01-01", "2015-02-28", -12, 21),
        ("soiled", "2015-02-01", "2015-10-31", -10, 21),
        ("miscalibrated", "2014-01-01", "2017-12-31", -10, 0),
        ("fading", sensors.DRIFT_FROM, "2017-12-31", -5, 120),
    ],
)
def test_the_wrong_side_is_dated_and_sized(lab, site_id, first, last, size_pct, slack_days):
    fault = lab.row(f"{FAULTS} and site_id = ?", site_id)
    assert abs(fault.from_date - pd.Timestamp(first)).days <= slack_days
    assert abs(fault.to_date - pd.Timestamp(last)).days <= slack_days
    assert fault.size_pct == pytest.approx(size_pct, abs=1)


@pytest.mark.parametrize("site_id", ["product_steps", "hazy_0"])
def test_a_step_of_the_product_or_of_the_whole_region_is_seen_but_not_blamed(lab, site_id):
    levels = lab.column(
        "select ratio_from from internal.int_sensor_spans where site_id = ? order by from_date",
        site_id,
    )
    assert levels[-1] - levels[0] == pytest.approx(-0.075, abs=0.01)
    assert not lab.rows(f"{FAULTS} and site_id = ?", site_id)


def test_a_faulty_station_enters_no_rollup_and_is_no_best_estimate(lab):
    rollup = lab.row(
        "from validation_rollups where product = 'probe' and resolution = 'daily' "
        "and subset = 'all' and label = 'all'"
    )
    assert (rollup.n_sites, rollup.mbe_pct) == pytest.approx((3, 3), abs=0.2)
    assert lab.value(BEST, "sound_a") == "ground_probe"
    assert lab.value(BEST, "miscalibrated") == "probe"


def test_the_warning_gives_the_rule_that_excludes_the_period(lab):
    warning = lab.row("from warnings where site_id = 'dropped' and topic = 'sensor'")
    assert "GHI reads 8% low from May 2016 to December 2017" in warning.message
    assert 'to = 2017-12-31, reason = "sensor fault"' in warning.fix


def test_seasons_noise_and_outliers_make_no_span():
    days = np.arange(0, 1500, 3.0)
    for seed in range(20):
        random = np.random.default_rng(seed)
        ratios = 0.04 * np.cos(days / 58.1 + seed) + 0.015 * random.standard_t(2, len(days))
        assert len(level_spans([days], [ratios], [ratios])["first_day"][0]) == 1


@pytest.mark.parametrize("n_days", [0, 1, 15, 16, 17, 40])
def test_short_and_constant_records_have_at_most_one_span(n_days):
    days = np.arange(float(n_days))
    assert len(level_spans([days], [0 * days], [0 * days])["noise"][0]) == (n_days >= 16)


@pytest.mark.parametrize("site_id", ["dropped", "mended", "soiled", "fading", "dropped_hours"])
def test_a_correction_learns_from_the_sound_period_alone(lab, site_id):
    means = dict(lab.rows("select product, mean_w_m2 from series where site_id = ?", site_id))
    raw = next(product for product in means if f"{product}_corrected" in means)
    assert means[raw] / means[f"{raw}_corrected"] == pytest.approx(sensors.BIAS, abs=0.007)
    assert lab.value(BEST, site_id) == f"{raw}_corrected"
