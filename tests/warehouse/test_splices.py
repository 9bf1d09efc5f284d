import numpy as np
import pytest
from scipy import stats

from support.lab.splices import LATITUDE, LONGITUDE

pytestmark = pytest.mark.xdist_group("lab")
CELL = f"splice = 'lined_up' and latitude = {LATITUDE} and longitude = {LONGITUDE}"
SITE = "splice = 'lined_up' and site_id = 'spliced_cell'"


@pytest.mark.parametrize("variable", ["ghi", "lwd"])
def test_the_chosen_method_maps_a_site_and_its_cell(lab, variable):
    for query in (
        f"select *, start_local as date from splice_values where {SITE}",
        f"from grid_splice_values where {CELL}",
    ):
        may = lab(f"from ({query}) where variable = ? and month(date) = 5", variable)
        pairs = may.dropna()
        line = stats.linregress(pairs.source_w_m2, pairs.reference_w_m2)
        np.testing.assert_allclose(may.mapped_w_m2, line.intercept + line.slope * may.source_w_m2)
        assert may.origin.value_counts().to_dict() == {"younger": 93, "elder_mapped": 31}


@pytest.mark.parametrize("variable", ["ghi", "lwd"])
def test_a_cells_held_out_scores_are_those_of_a_site_on_it(lab, variable):
    query = (
        "select n, mbe_w_m2, rmse_w_m2, difference_sd_w_m2 from {} where {} and variable = ? "
        "and method in ('none', 'linear') order by method, holdout"
    )
    cell = lab(query.format("grid_splice_scores", CELL), variable)
    site = lab(query.format("splice_scores", SITE), variable)
    np.testing.assert_allclose(cell, site, atol=1e-4)
    assert cell.rmse_w_m2[0] < cell.rmse_w_m2[1] < cell.rmse_w_m2[3]
    made = lab.row(f"from splices where {SITE} and variable = ?", variable)
    assert (made.method, made.rmse_w_m2) == ("linear", site.rmse_w_m2[1])


def test_ground_scores_give_the_spread_of_the_differences(lab):
    spread = lab.value(
        "select stddev_samp(own.value_w_m2 - truth.value_w_m2) from daily as own "
        "inner join daily as truth using (site_id, date) "
        "where site_id = 'paired' and own.product = 'satellite' and truth.product = 'ground'"
    )
    score = lab.row("from splice_ground_scores where site_id = 'paired' and product = 'satellite'")
    assert score.difference_sd_w_m2 == pytest.approx(spread)


def test_a_cells_annual_totals_say_when_they_span_a_break(lab):
    marks = "select has_break from grid_annual where product = ?"
    assert lab.column(marks, "jolted") == [True] * 4
    assert lab.column(marks, "lined_up") == [False] * 4
