import pytest

from support.workspaces import cli

pytestmark = pytest.mark.xdist_group("demo")


def test_a_score_is_traced_to_the_samples_on_one_screen_or_in_full(demo):
    def traced(*options):
        done = cli("lineage", "validation.mbe_w_m2", *options, "-w", demo.folder, LINES="24")
        assert done.returncode == 0, done.stderr
        return [line.strip() for line in done.stdout.splitlines()]

    screen, whole = traced(), traced("--all")
    assert len(screen) < 24 < len(whole)
    assert "--all" in screen[-1]
    route = screen[: screen.index("raw.samples.value_w_m2")]
    assert "int_samples_tested.value_w_m2" in route, "by way of QC, not of the clear sky"
    assert set(route) <= set(whole)
