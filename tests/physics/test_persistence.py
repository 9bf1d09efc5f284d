import numpy as np
import pytest

from sunhouse.udfs.persistence import slope_widenings
from support.records import verdicts


@pytest.mark.parametrize("n_years", [10, 30])
@pytest.mark.parametrize("is_shared", [False, True])
def test_white_noise_keeps_nearly_all_the_power_of_least_squares(n_years, is_shared):
    rates = verdicts(n_years, 0, is_shared, 400)
    assert 2 < rates["false_alarms_adjusted"] < 7.5
    assert rates["power_adjusted"] > 0.87 * rates["power_plain"]


@pytest.mark.parametrize(("n_years", "is_shared"), [(10, False), (30, False), (30, True)])
def test_years_with_a_memory_raise_few_false_alarms(n_years, is_shared):
    rates = verdicts(n_years, 0.6, is_shared, 400)
    assert rates["false_alarms_adjusted"] < 10 < 20 < rates["false_alarms_plain"]


@np.errstate(invalid="ignore")
def test_years_far_apart_remember_less():
    values = np.sin(np.arange(30) / 2)
    near, far = slope_widenings(
        [np.zeros(30)] * 2, [np.arange(30.0), 40 * np.arange(30.0)], [values] * 2
    )
    assert near[0] > 2 > 1.01 > far[0]
