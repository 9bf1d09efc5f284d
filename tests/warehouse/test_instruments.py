"""A station's sensors, on simulated masts whose truth is known."""

import pandas as pd
import pvlib
import pytest

from support.lab import instruments as scene

pytestmark = pytest.mark.xdist_group("lab")
FAULTS = """select product, variable, code, from_date::varchar, to_date::varchar from faults
where site_id = ? order by from_date, product, variable"""
DAYS = """select date::timestamp as date, value_w_m2 from daily
where site_id = ? and product = ? and variable = ? order by date"""
BUDGET = "from uncertainty_budget where site_id = ? and variable = ? and horizon_years = 1"


def days(lab, site, product, variable="ghi"):
    return lab(DAYS, site, product, variable).set_index("date").value_w_m2


def of_truth(values, true_hours=None):
    hours = scene.truth().ghi if true_hours is None else true_hours
    return values.sum() / hours.shift(2, "h").resample("D").mean()[values.index].sum()


def codes(lab, site):
    return {(product, code) for product, _, code, _, _ in lab.rows(FAULTS, site)}


def test_closure_chooses_between_twins_and_the_other_fills_at_its_level(lab):
    station = days(lab, "twins_closed", "station")
    assert of_truth(station) == pytest.approx(1, abs=0.002)
    assert len(station[slice(*scene.GAP)]) == 5
    assert of_truth(station[slice(*scene.GAP)]) == pytest.approx(1, abs=0.004)
    fault = lab.row("from faults where site_id = 'twins_closed'")
    assert (fault["product"], fault.code) == ("ground_high", "off_its_twins")
    assert fault.size_pct == pytest.approx(4, abs=0.2)
    assert (
        lab.value("select reference from corrections where site_id = 'twins_closed'") == "station"
    )
    assert len(days(lab, "twins_closed", "station", "dni")) > 85


def test_the_reference_overrules_closure_and_is_told_to_be_off(lab):
    assert of_truth(days(lab, "twins_ruled", "station")) == pytest.approx(1.04, abs=0.002)
    assert (
        lab.value("select reference from corrections where site_id = 'twins_ruled'")
        == "ground_high"
    )
    assert codes(lab, "twins_ruled") == {("ground_high", "off_its_twins")}
    assert "reference" in lab.value("select message from faults where site_id = 'twins_ruled'")


@pytest.mark.parametrize("site", ["twins_alone", "twins_daily"])
def test_of_two_that_nothing_decides_between_the_higher_is_taken(lab, site):
    assert of_truth(days(lab, site, "station")) == pytest.approx(1, abs=0.002)
    assert codes(lab, site) == {("ground_a", "twins_differ")}


def test_their_gap_and_the_log_book_make_the_instruments_term(lab):
    term = lab.row(f"{BUDGET} and source = 'instrument'", "twins_alone", "ghi")
    assert term.sigma_pct == pytest.approx((1**2 + 2**2) ** 0.5, abs=0.1)
    assert "ground_b (CMP22)" in term.basis


def test_a_clock_that_all_sensors_share_is_the_stations_too_but_is_told_of_them(lab):
    assert codes(lab, "twins_late") >= {(name, "clock") for name in ("ground_a", "station")}
    told = "select product from warnings where site_id = 'twins_late' and topic = 'clock'"
    assert "station" not in lab.column(told)


def test_dew_is_put_on_the_sensor_that_the_others_outvote(lab):
    assert lab.rows(FAULTS, "dewy") == [("ground_a", "ghi", "dew", "2018-06-15", "2018-06-15")]
    failed = "select product, count(*) from samples where site_id = 'dewy' and not is_usable "
    assert lab.rows(f"{failed} and failed_tests like '%outvoted%' group by all") == [
        ("ground_a", 2)
    ]
    morning = days(lab, "dewy", "station")["2018-06-15":"2018-06-15"]
    assert of_truth(morning) == pytest.approx(1, abs=0.003)


def test_each_faulty_component_is_named_and_the_others_keep_their_days(lab):
    assert lab.rows(FAULTS, "components") == [
        ("ground_mast", "dhi", "stopped_tracker", *scene.STOPPED),
        ("ground_mast", "dni", "stopped_tracker", *scene.STOPPED),
        ("ground_mast", "dni", "component_off", *scene.DIRTY),
        ("ground_mast", "ghi", "component_off", *scene.COVERED),
    ]
    kept = {
        name: [
            len(days(lab, "components", "ground_mast", name)[slice(*period)])
            for period in (scene.STOPPED, scene.DIRTY, scene.COVERED)
        ]
        for name in ("ghi", "dni", "dhi")
    }
    assert kept == {"ghi": [3, 4, 0], "dni": [0, 0, 3], "dhi": [0, 4, 3]}


def test_the_samples_and_their_summary_agree_on_who_was_cleared(lab):
    own = "where site_id = 'components' and variable = 'ghi'"
    failed = lab.column(f"select start_utc from samples {own} and failed_tests like '%closure%'")
    assert {str(start.date()) for start in failed} == {f"2018-07-{day}" for day in (20, 21, 22)}
    assert lab.value(f"select n_failed from qc_summary {own} and test = 'closure'") == len(failed)


def test_an_exclusion_takes_its_times_and_variables_alone(lab):
    failed = lab.rows(
        "select variable, list(strftime(start_utc, '%d %H') order by start_utc) from samples "
        "where site_id = 'ruled_exactly' and not is_usable and value_w_m2 > 200 group by all"
    )
    assert dict(failed)["ghi"] == ["07 10"]
    assert dict(failed)["dni"] == [*(f"05 {hour:02}" for hour in range(7, 12)), "07 10"]


def test_exclusions_lists_each_rule_with_what_it_removed(lab):
    rules = lab("from exclusions where site_id = 'ruled_exactly'")
    assert rules.groupby("rule_number").n_samples.sum().tolist() == [5, 3, 0, 0]
    fogged = 0.3 * scene.truth().dni["2018-06-05 07:00":"2018-06-05 11:00"].sum() / 1000
    assert rules.removed_kwh_m2[0] == pytest.approx(fogged, rel=0.01)
    assert (rules.reason[0], rules.from_local[1]) == ("Fogged", pd.Timestamp("2018-06-07 12:00"))
    warned = "select message from warnings where site_id = 'ruled_exactly' and topic = 'settings'"
    idle, mistyped = sorted(lab.column(warned))
    assert 'Rule 3 in exclude ("Idle") names no series' in idle
    assert 'Rule 4 in exclude ("Wrong year") covers no readings' in mistyped


def test_soiling_is_named_and_leaves_the_level_right(lab):
    assert codes(lab, "soils") == {("ground_mast", "soiling")}
    assert of_truth(days(lab, "soils", "ground_mast")) < 0.955
    best = lab.value("select product from best_estimates where site_id = 'soils'")
    assert of_truth(days(lab, "soils", best)) == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize(("side", "effect"), [("east", "bars_hours"), ("south", "bars_fits")])
def test_a_lean_is_named_with_its_side(lab, side, effect):
    fault = lab.row("from faults where site_id = ? and effect != 'fails_days'", f"leans_{side}")
    assert (fault.code, fault.effect) == ("not_level", effect)
    assert fault.phrase in [f"leans about {n} degrees to the {side}" for n in (5, 6)]


def test_a_sound_mast_has_no_fault_and_no_joined_record(lab):
    assert not codes(lab, "planes")
    assert not lab.rows("from series where site_id = 'planes' and product = 'station'")


def test_planes_agree_with_pvlib_under_the_measured_albedo(lab):
    albedos = lab.column("select albedo from albedo where site_id = 'planes'")
    assert albedos == pytest.approx([scene.ALBEDO] * 12, abs=0.001)
    sky = scene.truth()
    turned = pvlib.tracking.singleaxis(sky.zenith, sky.azimuth, max_angle=55, gcr=0.35)
    angles = {"array": (30, 160), "rows": (turned.surface_tilt, turned.surface_azimuth)}
    for name, own in angles.items():
        worked = days(lab, "planes", "ground_mast_transposed", f"gti_{name}")
        assert len(worked) > 360
        assert of_truth(worked, scene.on_plane(*own, scene.ALBEDO)) == pytest.approx(1, abs=0.003)


def test_a_measured_plane_validates_the_worked_one(lab):
    score = lab.row(
        "from validation where site_id = 'planes' and resolution = 'hourly' and subset = 'all'"
    )
    assert (score.variable, score.reference) == ("gti_array", "ground_mast")
    assert abs(score.mbe_pct) < 0.2
    term = lab.row(f"{BUDGET} and source = 'transposition'", "planes", "gti_array")
    assert "against the sensor of ground_mast" in term.basis


def test_a_plane_from_days_has_its_p90_and_a_level_one_is_ghi(lab):
    totals = lab("from assessments where site_id = 'planes_daily' and horizon_years = 1")
    ghi, flat, array = (
        totals.set_index("variable").loc[v] for v in ("ghi", "gti_flat", "gti_array")
    )
    assert (flat.p50_kwh_m2, flat.p90_kwh_m2) == pytest.approx(
        (ghi.p50_kwh_m2, ghi.p90_kwh_m2), rel=0.001
    )
    assert 1.08 < array.p50_kwh_m2 / ghi.p50_kwh_m2 < 1.2
    assert array["product"] == "plane_eye_transposed"
    terms = lab(BUDGET, "planes_daily", "gti_array").set_index("source").sigma_pct
    level = lab.row(f"{BUDGET} and source = 'product'", "planes_daily", "ghi").sigma_pct
    assert (terms["transposition"], terms["product"]) == pytest.approx((3, level))


def test_of_two_that_part_the_one_that_keeps_its_ratio_to_the_satellite_is_taken(lab):
    assert of_truth(days(lab, "twins_part", "station")) == pytest.approx(1, abs=0.003)
    assert {product for product, _ in codes(lab, "twins_part")} == {"ground_b"}


def test_a_low_twin_is_still_scaled_long_after_the_other_has_gone(lab):
    autumn = days(lab, "twins_left", "station")["2018-09-01":]
    assert of_truth(autumn) == pytest.approx(1, abs=0.003)


def test_with_a_reference_the_best_record_still_has_all_its_components(lab):
    best = lab.column("select product from best_estimates where site_id = 'twins_apart'")
    assert best == ["station"] * 3


def test_a_stopped_tracker_is_named_without_dni_too(lab):
    assert ("ground_mast", "dhi", "stopped_tracker", *scene.STOPPED) in lab.rows(FAULTS, "no_beam")
    assert len(days(lab, "no_beam", "ground_mast")[slice(*scene.STOPPED)]) == 3


def test_a_level_plane_has_the_month_of_its_ghi_though_days_are_missing(lab):
    june = (
        "select product, value_w_m2 from monthly where site_id = 'planes_gappy' and month(date) = 6"
    )
    means = dict(lab.rows(f"{june} and variable != 'reflected'"))
    assert means["ground_mast_transposed"] == pytest.approx(means["ground_mast"], rel=0.002)


def test_an_albedo_that_no_ground_has_is_warned_of_and_not_used(lab):
    assert lab.column("select distinct is_used from albedo where site_id = 'planes_gappy'") == [
        False
    ]
    told = lab.column("select message from warnings where site_id = 'planes_gappy'")
    assert any("Its albedo is 1.00" in message for message in told)
