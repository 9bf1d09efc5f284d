"""The long-term level and its budget, on simulated days with known answers."""

import numpy as np
import pandas as pd
import pytest
from conftest import built_once

from sunhouse.report.pages import write_report
from sunhouse.workspace import Workspace
from support import tables

pytestmark = pytest.mark.xdist_group("levels")
DAYS = pd.date_range("2001-01-01", "2020-12-31")
SETTINGS = """
[assessment]
period = [2003, 2020]
horizons = [20, 5]
providers = [{ product = "vouched", ghi_pct = 1.5 }, { product = "nobody", ghi_pct = 2 }]
terms = [{ name = "it's <mine>", sigma_pct = 2.5, sites = ["steady", "nowhere"] }]
"""
BUDGET = (
    "select source, sigma_pct from uncertainty_budget "
    "where site_id = ? and variable = 'ghi' and horizon_years = ?"
)
BEST = "from best_estimates where site_id = ? and variable = 'ghi'"


def truth():
    season = np.cos(2 * np.pi * (DAYS.day_of_year - 172) / 365.25)
    clearness = np.random.default_rng(1).uniform(0.45, 1, len(DAYS))
    return pd.Series((265 + 35 * season) * clearness, DAYS)


def seen(factor, scatter, seed):
    noise = np.random.default_rng(seed).normal(size=len(DAYS)).clip(-2, 2)
    return truth() * factor * (1 + scatter * noise)


def sites():
    year, step = truth()["2005":"2005"], np.where(DAYS.year > 2012, 0.88, 1)
    return {
        "noisy": {"ground": seen(1, 0.08, 2)["2005":"2005"], "sat": 0.9 * truth()},
        "stepping": {
            "ground": year,
            "sharp": seen(step, 0.02, 3),
            "east": seen(0.95, 0.06, 4),
            "west": seen(1.04, 0.06, 5)["2003":],
        },
        "skewed": {"ground": year, "precise": seen(0.8, 0.02, 19), "rough": seen(1, 0.06, 20)},
        "unjudged": {"low": seen(0.8, 0.05, 6), "high": seen(1, 0.05, 7)},
        "agreeing": {"one": seen(1, 0.05, 8), "vouched": seen(1.01, 0.05, 9)["2010":]},
        "relay": {"old": seen(1.1, 0.05, 14)[:"2010"], "new": seen(0.9, 0.05, 15)["2011":]},
        "glimpsed": {
            "ground": year,
            "brief": seen(1, 0.01, 16)["2005-03":"2005-06"],
            "east": seen(0.95, 0.06, 17),
            "west": seen(1.04, 0.06, 18),
        },
        "steady": {"sat": seen(1, 0.05, 10)},
        "brightening": {"sat": seen(np.linspace(0.9, 1.02, len(DAYS)), 0.05, 11)},
        "briefer": {
            "vouched": seen(1, 0.05, 12)["2018-04":],
            "longer": seen(1, 0.05, 13)["2018":],
        },
    }


@pytest.fixture(scope="module")
def levels(common, refresh):
    def build(folder):
        (folder / "inbox").mkdir(parents=True)
        entries = [
            tables.table(
                folder / "inbox",
                name,
                pd.DataFrame(columns).round(2),
                (15, -170 + 15 * number, -11 + number),
                "coast_km = 500",
                time_zone="site",
            )
            for number, (name, columns) in enumerate(sites().items())
        ]
        (folder / "sunhouse.toml").write_text("\n".join([SETTINGS, *entries]))
        return refresh(folder)

    return built_once(common / "levels", build)


def error_pct(levels, site_id):
    p50 = levels.value("select max(p50_kwh_m2) from assessments where site_id = ?", site_id)
    return 100 * (p50 / (truth()["2003":].sum() * 0.024 / 18) - 1)


def test_a_station_sets_the_level_though_no_fit_of_the_days_is_worth_having(levels):
    assert levels.value("select method from corrections where site_id = 'noisy'") == "ratio"
    assert levels.row(BEST, "noisy")["product"] == "sat_corrected"
    assert abs(error_pct(levels, "noisy")) < 1


def test_a_provider_that_steps_after_the_campaign_is_named_and_weighs_little(levels):
    fault = levels.row("from faults where code = 'provider_step'")
    assert (fault.site_id, fault["product"]) == ("stepping", "sharp")
    assert abs(fault.from_date - pd.Timestamp("2013-01-01")) < pd.Timedelta(days=62)
    assert fault.size_pct == pytest.approx(-12.5, abs=1.5)
    weights = dict(
        levels.rows("select product, weight_pct from provider_means where site_id = 'stepping'")
    )
    assert weights["sharp"] < 5
    assert sum(weights.values()) == pytest.approx(100)
    assert levels.row(BEST, "stepping")["product"] == "fused"
    assert abs(error_pct(levels, "stepping")) < 0.7


def test_a_fusions_gain_is_counted_from_its_best_raw_input(levels):
    raw = dict(
        levels.rows(
            "select product, rmse_w_m2 from correction_scores "
            "where site_id = 'skewed' and method = 'none' and holdout = 'none'"
        )
    )
    assert raw["precise"] > 2 * raw["rough"]
    assert raw["fused"] == pytest.approx(raw["rough"])


def test_days_are_fused_as_far_as_any_provider_reaches(levels):
    days = levels.value(
        "select count(*) from daily where site_id = 'stepping' and product = 'fused'"
    )
    assert days == len(DAYS)


def test_providers_stand_side_by_side_over_the_months_that_all_have(levels):
    means = levels("from provider_means where site_id = 'stepping'").set_index("product")
    assert set(means.n_months) == {18 * 12}
    for name in ("east", "west"):
        given = sites()["stepping"][name]["2003":].mean() * 0.024
        assert means.raw_kwh_m2[name] == pytest.approx(given, rel=1e-3)
        assert means.adapted_kwh_m2[name] == pytest.approx(truth().mean() * 0.024, rel=0.01)


def test_providers_that_differ_widen_the_sigma_and_are_warned_of(levels):
    assert dict(levels.rows(BUDGET, "unjudged", 1))["product"] == pytest.approx(
        np.hypot(4, 20 / 2**0.5), abs=0.3
    )
    warned = "select site_id from warnings where message like 'The providers of GHI differ by 20%'"
    assert levels.column(warned) == ["unjudged"]
    assert "differ by 20%" in levels.row(BEST, "unjudged").caveat


def test_providers_that_never_overlap_are_compared_over_their_own_years(levels):
    assert "differ by 18%" in levels.row(BEST, "relay").caveat


def test_a_provider_of_a_few_months_neither_leads_the_fusion_nor_shortens_its_campaign(levels):
    brief = "select weight_pct from provider_means where (site_id, product) = ('glimpsed', 'brief')"
    assert levels.value(brief) < 0.01
    assert not levels.rows("from warnings where site_id = 'glimpsed' and topic = 'campaign'")


def test_a_stated_uncertainty_chooses_the_provider_and_enters_the_budget(levels):
    assert levels.row(BEST, "agreeing")["product"] == "vouched"
    assert 1.5 < dict(levels.rows(BUDGET, "agreeing", 1))["product"] < 1.6


def test_a_worse_series_is_not_chosen_for_being_a_little_longer(levels):
    assert levels.row(BEST, "briefer")[["product", "n_years"]].tolist() == ["vouched", 2]


def test_the_settings_choose_the_years_and_the_horizons_and_add_a_term(levels):
    rows = levels("from assessments where site_id = 'steady' order by horizon_years")
    assert rows.horizon_years.tolist() == [1, 5, 20]
    assert rows.loc[0, ["first_year", "last_year", "n_years"]].tolist() == [2003, 2020, 18]
    assert rows.p50_kwh_m2[0] == pytest.approx(
        sites()["steady"]["sat"]["2003":].sum() * 0.024 / 18, rel=1e-4
    )
    budget = dict(levels.rows(BUDGET, "steady", 20))
    assert budget["it's <mine>"] == 2.5
    assert rows.sigma_pct[2] == pytest.approx(np.linalg.norm([*budget.values()]))
    assert "it's <mine>" not in dict(levels.rows(BUDGET, "noisy", 20))


def test_settings_that_match_nothing_or_too_little_are_warned_of(levels):
    told = levels("from warnings where topic = 'assessment'")
    assert "nobody" in set(told["product"])
    assert told.message.str.contains('site "nowhere"').sum() == 1
    assert set(told.site_id[told.message.str.contains("2003 to 2020")]) == {
        "agreeing",
        "briefer",
        "relay",
    }


def test_a_trend_widens_the_budget_and_gives_p50_a_caveat(levels):
    steady, rising = (
        dict(levels.rows(BUDGET, s, 20))["climate"] for s in ("steady", "brightening")
    )
    assert steady == pytest.approx(2 * (28 / 20) ** 0.5, abs=0.1)
    assert rising == pytest.approx(np.hypot(steady, 2.8), abs=0.4)
    assert "brightened: its last 10 years" in levels.row(BEST, "brightening").caveat
    assert pd.isna(levels.row(BEST, "steady").caveat)


def test_the_report_shows_the_providers_the_horizons_and_the_term(levels):
    write_report(Workspace(levels.folder))
    stepping, steady = (
        (levels.folder / f"report/sites/{name}.html").read_text() for name in ("stepping", "steady")
    )
    assert "Providers side by side" in stepping
    assert "Providers side by side" not in steady
    assert "P90, 20 years" in steady
    assert "it&#39;s &lt;mine&gt;" in steady
