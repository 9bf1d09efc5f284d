"""`sunhouse inspect` on an inbox whose files name their stations, but not where they are."""

import pytest

from sunhouse.inspection.advice import plan_for
from sunhouse.inspection.inbox import inbox_advice
from sunhouse.workspace import Workspace

DAYS = "# STN,YYYYMMDD,   SQ,    Q,   RH\n {0},20010101, 45, 200, 0\n {0},20010102, 12, 150, 3\n"


@pytest.fixture
def advised(tmp_path):
    def advise(stations, settings=""):
        (tmp_path / "inbox").mkdir()
        (tmp_path / "sunhouse.toml").write_text(settings)
        for number in stations:
            (tmp_path / "inbox" / f"etmgeg_{number}.txt").write_text(DAYS.format(number))
        workspace = Workspace(tmp_path)
        return inbox_advice(workspace, plan_for(workspace, "roof", 52.1, 5.2))

    return advise


def test_the_options_place_the_one_station_that_lacks_coordinates(advised):
    advice = advised([7, 8], "[sites.knmi_8]\nlatitude = 53\nlongitude = 6\n")
    assert advice.n_new == 1
    assert {"latitude = 52.1", 'files = "etmgeg_7.txt"', 'site = "roof"'} <= set(advice.settings)


def test_several_stations_are_named_and_never_given_one_place(advised):
    advice = advised([7, 8])
    assert not advice.settings
    assert "Nothing gives the coordinates of knmi_7, knmi_8," in advice.notes[0]


def test_a_station_that_the_settings_place_needs_nothing(advised):
    advice = advised([7], "[sites.knmi_7]\nlatitude = 53\nlongitude = 6\n")
    assert (advice.settings, "would refuse none" in advice.notes[0]) == ([], True)
