from support import small
from support.workspaces import Built


def test_with_fits_turned_off_the_corrections_say_just_that(tmp_path, refresh):
    small.write_settings(tmp_path, "[correction]\nfit = false\n")
    small.write_pairs(tmp_path, "a", 0, seed=0)
    assert refresh(tmp_path, "refresh", "--select", "corrections").returncode == 0
    made = Built(tmp_path).row("from corrections")
    assert made.status == "unfitted"
    assert made.explanation.startswith("Nothing is fitted, since the settings have fit = false")
