import json

import duckdb
import numpy as np
import pandas as pd
import pvlib
import pytest
import statsmodels.api as sm

from sunhouse.udfs import average_day, calibration, mapping, polynomial, register, sql_functions


@pytest.fixture(scope="module")
def sql():
    connection = duckdb.connect()
    register(connection)
    return lambda expression, *given: connection.execute(f"select {expression}", given).fetchall()[
        0
    ][0]


@pytest.mark.parametrize(
    "place", [(90, 0), (-90, 10), (0, 180), (-45, -180), (23.4, 359), (66.6, -100)]
)
def test_the_sun_is_within_a_hundredth_of_a_degree_of_spa(sql, place):
    seconds = np.random.default_rng(0).integers(-30 * 31557600, 90 * 31557600, 400)
    times = pd.to_datetime(seconds, unit="s")
    spa = pvlib.solarposition.spa_python(times.tz_localize("UTC"), *place, delta_t=None)
    zenith, azimuth = (
        np.array(
            sql(
                f"list(solar_{angle}(t, ?, ?)) from (select unnest(?) as t)",
                *place,
                list(times.to_pydatetime()),
            )
        )
        for angle in ("zenith", "azimuth")
    )
    assert np.abs(zenith - spa.zenith).max() < 0.01
    assert (
        np.abs((azimuth - spa.azimuth + 180) % 360 - 180) * np.sin(np.radians(zenith))
    ).max() < 0.01


def test_ineichen_equals_pvlibs(sql):
    minutes = pd.date_range("2020-06-01 18:00:30", periods=60, freq="min", tz="UTC")
    expected = pvlib.location.Location(40, -88, altitude=200).get_clearsky(minutes).ghi.mean()
    assert sql("ineichen_ghi('2020-06-01 18:00', 3600, 40, -88, 200)") == pytest.approx(
        expected, rel=2e-3
    )


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("air_mass(1)", 1),
        ("air_mass(0)", 35),
        ("air_mass(cos(radians(18.7)))", 1.056),
        ("rayleigh_gas_transmittance(2, 100)", 0.9022),  # 1.021 - 0.084 x sqrt(2)
        ("water_transmittance(2, 0.5)", 0.923),
        ("water_transmittance(2, 4)", 0.8563),  # 8^0.3 is 1.866
        ("aerosol_transmittance(2, 0.935)", 0.8742),
        ("precipitable_water_cm((30 - 32) / 1.8, 2.77)", 0.966),
        ("precipitable_water_cm((80 - 32) / 1.8, 2.77)", 6.89),
        ("cloud_transmittance(0.7, 0.63)", 0.741),
        ("reflectance_gain(0.65, 0.5)", 1.4815),
        ("published_suny_bias(-0.3, 0.5, true)", 0.5127),
        ("published_suny_bias(0.3, 0.5, true)", 0.4475),
        ("published_suny_bias(-0.3, 0.5, false)", 0.2587),
        ("published_suny_bias(0.3, 0.5, false)", 0.4249),
        ("geodesic_km(0, 179.5, 0, -179.5)", 111.3195),
        ("geodesic_km(0, 0, 90, 0)", 10001.966),
    ],
)
def test_values_worked_out_by_hand_or_published(sql, expression, expected):
    assert sql(expression) == pytest.approx(expected, rel=4e-4)


def test_distance_to_the_coast(sql):
    assert sql("coast_distance_km(32.867, -117.254)") < 1.5  # Scripps pier.
    assert sql("coast_distance_km(41.88, -87.62)") > 900  # Chicago: a lake is not the sea.


def test_null_in_gives_null_out_and_so_does_nonsense(sql):
    for name, function in sql_functions().items():
        assert sql(f"{name}({', '.join(f'null::{kind}' for kind in function.parameters)})") is None
    assert sql("water_transmittance(-1, 1)") is sql("solar_zenith('2020-01-01', 91, 0)") is None


def test_the_bisquare_fit_agrees_with_statsmodels():
    random = np.random.default_rng(1)
    x, y = random.uniform(0.2, 1, 250), random.uniform(0.1, 1.1, 250)
    bias = (
        0.5 * (1 - y) * x + 0.03 * random.normal(size=250) + 2 * (random.uniform(size=250) < 0.08)
    )
    terms = np.column_stack([x**i * y**j for i, j in polynomial.POWERS])
    theirs = sm.RLM(bias, terms, M=sm.robust.norms.TukeyBiweight()).fit()
    [ours] = polynomial.fit_bias_surface([x], [y], [bias])
    np.testing.assert_allclose(polynomial.surface(ours, x, y), theirs.fittedvalues, atol=1e-4)


def test_the_papers_rule_holds_the_index_at_one_and_spares_low_sun_and_small_bias():
    rising = np.zeros(43)
    rising[[1, 22, 42]] = 0.5, 0.5, 0.2
    found = polynomial.corrected(
        rising, np.array([120.0, 30, 80, 80]), np.full(4, 100.0), np.array([0.5, 0.5, -0.5, 0.1])
    )
    np.testing.assert_allclose(found, [120 / 1.5, 30, 80 / 1.4, 80])


def test_quantile_mapping_drops_incomplete_pairs_carries_its_ends_and_keeps_zero(sql):
    fit = "fit_mapping('quantile', [10, 30, 20, 99, null], [15, 25, 50, null, 1], [])"
    assert sql(f"apply_mapping('quantile', {fit}, [0, 5, 15, 30, 100], [])") == [0, 10, 20, 50, 120]
    assert (
        sql("fit_mapping('quantile', [1, 1, 1], [1, 2, 3], [])")
        is sql("fit_mapping('linear', [], [], [])")
        is None
    )


def test_variance_ratio_matches_mean_and_spread():
    source, reference = np.random.default_rng(2).normal([[200], [150]], [[10], [30]], (2, 500))
    [fit] = mapping.fit_mapping(["variance_ratio"], [source], [reference], [source])
    found = mapping.mapped("variance_ratio", fit, source, source)
    assert (found.mean(), found.std()) == pytest.approx((reference.mean(), reference.std()))


def test_a_calibration_recovers_hourly_effects_from_daily_totals():
    random = np.random.default_rng(3)
    terms, planted = np.c_[np.ones(4000), random.uniform(size=(4000, 2))], np.array([1.2, -2, -0.5])
    days, cloudless = np.arange(4000) // 10, random.uniform(5, 30, 4000)
    totals = np.bincount(days, cloudless * calibration.calibrated_transmittance(terms @ planted))
    [found] = calibration.fit_calibration([days], [cloudless], [terms.ravel()], [totals[days]])
    np.testing.assert_allclose(found, planted, atol=0.01)


@pytest.mark.parametrize(("latitude", "month"), [(40, 1), (40, 7), (-33, 6), (5, 6), (75, 6)])
def test_tilted_insolation_equals_pvlibs_on_the_same_day(latitude, month):
    given = [np.array([float(v)]) for v in (latitude, month, 4, 1.5)]
    angles, cos_z, beam = (v[0] for v in average_day.day_profile(*given))
    declination = np.radians(average_day.average_day_geometry(*given[:2])["declination_deg"][0])
    azimuth = pvlib.solarposition.solar_azimuth_analytical(
        np.radians(latitude), angles, declination, np.arccos(cos_z)
    )
    ours = average_day.tilted_insolation(*given, np.array([0.2]))
    for name, tilt in {
        "flat": 0,
        "latitude": abs(latitude),
        "vertical": 90,
        "optimum": ours["optimum_deg"][0],
    }.items():
        planes = pvlib.irradiance.get_total_irradiance(
            tilt,
            180 * (latitude > 0),
            np.degrees(np.arccos(cos_z)),
            np.degrees(azimuth),
            beam / cos_z,
            4 / len(beam),
            1.5 / len(beam),
            albedo=0.2,
        )
        assert ours[name][0] == pytest.approx(planes["poa_global"].sum(), rel=1e-6)


def test_a_sentence_is_made_of_its_rows_and_leaves_their_text_as_it_is(sql):
    def words(template, *rows):
        return sql("in_words(?, ?::json[])", template, [json.dumps(row) for row in rows])

    june = {"site_id": "a b", "product": "{{ 7 * 7 }}", "facts": {"rule": {"multiply": 3.6}}}
    june |= {"from_date": "2023-06-01", "to_date": "2023-06-03"}
    may = june | {"from_date": "2023-05-09", "to_date": "2023-05-09"}
    assert words("{{ product }}: {{ days }} days, {{ periods }}", june, may) == (
        "{{ 7 * 7 }}: 4 days, on 2023-05-09, from 2023-06-01 to 2023-06-03"
    )
    assert words("[sites.{{ site }}] {{ rules }}", june) == (
        '[sites."a b"] { product = "{{ 7 * 7 }}", from = 2023-06-01, to = 2023-06-03, '
        "multiply = 3.6 }"
    )
    assert words("It is {{ size_pct }}% low.", {"size_pct": None}) is None


def test_years_are_held_out_if_there_are_two_and_else_blocks_of_months(sql):
    def parts(first, last):
        months = [day.date() for day in pd.date_range(first, last, freq="MS")]
        return sql("held_out_parts(?::date[])", months)

    assert parts("2019-07", "2020-06") == {"holdout": "year", "parts": [2019] * 6 + [2020] * 6}
    assert parts("2019-08", "2020-07") == {"holdout": "block", "parts": sorted([*range(1, 7)] * 2)}
