import pandas as pd
import pytest

pytestmark = pytest.mark.xdist_group("others")


@pytest.fixture
def real(study):
    return study("others")


def test_meyers_dale_at_madison(real):
    scores = real(
        "from validation where site_id = 'madison' and resolution = 'daily' and subset = 'all'"
    ).set_index("product")
    assert scores.mae_pct["meyers_dale"] == pytest.approx(15, abs=1)
    assert scores.mae_pct["kasten_czeplak"] == pytest.approx(13.5, abs=1)
    assert scores.mae_pct["meyers_dale_three_hourly"] > scores.mae_pct["meyers_dale"]
    assert set(scores.reference_site_id) == {"madison_campus"}
    assert (
        real.value(
            "select mae_pct from correction_scores where method = 'calibrated' and holdout = 'year'"
        )
        <= 9.8
    )


def test_meyers_dale_on_typical_years_and_ohare(real):
    scores = real(
        "from validation where site_id like 'tmy2%' and product = 'meyers_dale' "
        "and resolution = 'hourly' and subset = 'all'"
    )
    assert scores.mbe_pct.between(0, 10).tolist() == [True] * 4
    assert scores.r.min() >= 0.92
    assert not real.rows("from trends where site_id like 'tmy2%'")
    assert real.value("select count(*) from daily where site_id = 'isd_725300_94846'") >= 350


def test_madisons_change_of_reporting_is_found_and_st_cloud_has_none(real):
    change = real.row("select distinct site_id, date from breaks where kind = 'cloud_reporting'")
    assert change.site_id == "madison"
    assert abs(change.date - pd.Timestamp("2013-12-01")).days <= 62
    assert set(
        real.column(
            "select has_break from trends where site_id = 'madison' and product = 'meyers_dale'"
        )
    ) == {True}


def test_against_the_pyranometer_only_the_homogeneous_series_does_not_dim(real):
    def step_pct(product):
        ratios = real.column(
            """
            select sum(model.value_w_m2) / sum(truth.value_w_m2) from daily as model
            inner join daily as truth using (date)
            where model.site_id = 'madison' and model.product = ? and truth.product = 'solrad'
            group by date >= '2013-12-01' order by date >= '2013-12-01'
            """,
            product,
        )
        return 100 * (ratios[1] / ratios[0] - 1)

    assert step_pct("meyers_dale") < -3
    assert 0 < step_pct("meyers_dale_homogeneous") < 3


def test_no_modelled_hour_exceeds_the_top_of_the_atmosphere(real):
    highest = real.value(
        "select max(value_w_m2 - toa_w_m2) from hourly where site_id in ('madison', 'stcloud')"
    )
    assert highest == pytest.approx(0, abs=1e-3)


def test_st_cloud_is_warned_of_snow_and_calibration_and_madison_is_not(real):
    topics = "select topic from warnings where site_id = ? and topic in ('calibration', 'snow')"
    assert sorted(real.column(topics, "stcloud")) == ["calibration", "snow"]
    assert not real.column(topics, "madison")


def test_madisons_change_of_reporting_does_not_reach_the_calibrated_series(real):
    before, after = real.column(
        "select mbe_pct from airport_calibrations where site_id = 'madison' and holdout = 'year' "
        "order by from_date"
    )
    assert abs(after - before) < 1.5
