import pandas as pd
import pytest

from support.lab.calibrated_airports import AUTOMATED_FROM, simulated

pytestmark = pytest.mark.xdist_group("lab")


def biases(lab, site_id, product="meyers_dale_calibrated"):
    """Percent above the truth, in each era."""
    days = lab("from daily where site_id = ? and product = ?", site_id, product).set_index("date")
    both = pd.DataFrame({"model": days.value_w_m2, "truth": simulated(site_id)[1]}).dropna()
    assert len(both) > 350
    sums = both.groupby(both.index >= AUTOMATED_FROM).sum()
    return (100 * (sums.model / sums.truth - 1)).tolist()


def eras(lab, site_id):
    return lab("from airport_calibrations where site_id = ? order by from_date", site_id)


def origin(lab, site_id):
    query = "select origin from series where site_id = ? and product = 'meyers_dale_calibrated'"
    return lab.value(query, site_id)


def test_the_satellite_that_follows_the_reports_best_calibrates_them(lab):
    assert eras(lab, "taught")[["basis", "reference"]].values.tolist() == [["satellite", "keen"]]
    assert "satellite product keen" in origin(lab, "taught")
    assert biases(lab, "taught", "meyers_dale")[0] > 10
    assert biases(lab, "taught") == pytest.approx([0], abs=0.5)


def test_an_airport_with_no_reference_takes_the_pool(lab):
    assert eras(lab, "pupil")[["basis", "holdout"]].values.tolist() == [["pool", "site"]]
    assert "pooled" in origin(lab, "pupil")
    assert biases(lab, "pupil") == pytest.approx([0], abs=1.5)


def test_a_pool_that_loses_at_unseen_airports_is_not_used(lab):
    """The two blind airports with references live under different laws of cloud."""
    pools = dict(lab.rows("select reporting, wins from internal.int_calibration_pools"))
    assert pools == {"all_layers": True, "low_layers": False}
    assert eras(lab, "walled_airport").empty


def test_an_airport_unlike_the_pool_is_left_as_printed(lab):
    assert eras(lab, "stranger").empty
    assert lab.rows("from warnings where site_id = 'stranger' and topic = 'calibration'")


def test_each_era_has_its_own_fit(lab):
    found = eras(lab, "two_eras")
    assert found.reporting.tolist() == ["all_layers", "low_layers"]
    assert found.from_date[1] == pd.Timestamp(AUTOMATED_FROM)
    assert found.n.sum() == pytest.approx(850, abs=2)
    before, after = biases(lab, "two_eras", "meyers_dale")
    assert after - before > 5
    assert biases(lab, "two_eras") == pytest.approx([0, 0], abs=0.5)


def test_an_era_without_a_reference_is_tied_by_the_low_cloud(lab):
    found = eras(lab, "tied")
    assert found.tied_to_date[1] == found.from_date[0]
    assert pd.isna(found.mae_pct[1])
    assert biases(lab, "tied") == pytest.approx([0, 0], abs=2)
    assert "March 2002" in lab.value(
        "select message from warnings where site_id = 'tied' and topic = 'calibration'"
    )


def test_the_error_of_each_kind_lies_between_the_satellites_and_the_printed_models(lab):
    own, tied = eras(lab, "tied").sigma_pct
    assert 3 < own < tied < 7
    assert 3.5 < eras(lab, "pupil").sigma_pct[0] < 7
    budget = lab.row(
        "from uncertainty_budget where site_id = 'pupil' and source = 'product' "
        "and horizon_years = 1"
    )
    assert budget.sigma_pct == pytest.approx(eras(lab, "pupil").sigma_pct[0])
    assert "pooled" in budget.basis
