import numpy as np
import pytest

pytestmark = pytest.mark.xdist_group("lab")
HOURS = """
select own.*, whole.value_w_m2 as truth
from hourly as own inner join hourly as whole using (site_id, start_utc)
where site_id = 'in_gaps' and own.product = 'spoiled' and whole.product = 'whole'
"""


def test_a_site_in_a_gappy_grid_gets_a_whole_record_with_filled_hours_marked(lab):
    days = dict(lab.rows("select product, n_days from series where site_id = 'in_gaps'"))
    assert days["spoiled"] == days["whole"] > 30
    hours = lab(HOURS)
    filled = hours[hours.is_filled]
    assert 0.1 < len(filled) / hours.is_daylight.sum() < 0.5
    assert filled.value_w_m2.sum() == pytest.approx(filled.truth.sum(), rel=0.05)
    assert np.corrcoef(filled.value_w_m2, filled.truth)[0, 1] > 0.9
    marked = "select count(*) from daily where site_id = 'in_gaps' and product = ? and is_filled"
    assert lab.value(marked, "spoiled") >= filled.start_local.dt.date.nunique() - 2


def test_filled_hours_and_the_days_that_rest_on_them_are_not_validated(lab):
    counts = (
        "select resolution, n from validation where site_id = 'in_gaps' and product = ? "
        "and subset = 'all'"
    )
    whole, spoiled = (dict(lab.rows(counts, product)) for product in ("whole", "spoiled"))
    n_filled = lab.value(
        f"""
        select count(*) from ({HOURS}) where is_filled and greatest(
            solar_zenith(start_utc, 48.5, -96.5),
            solar_zenith(start_utc + interval 1 hour, 48.5, -96.5)) <= 80
        """
    )
    assert spoiled["hourly"] == whole["hourly"] - n_filled
    assert spoiled["daily"] < 0.7 * whole["daily"]
