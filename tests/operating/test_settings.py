import re
import tomllib

import pytest

from sunhouse import UsageError
from sunhouse.settings import Settings, load_settings
from support.workspaces import cli

SPLICE = '[[splices]]\nname = "{}"\nsource = "a"\nreference = "b"\n'


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("[sites.a]\nlatitud = 1", 'sites.a: unknown key "latitud". Did you mean "latitude"'),
        ("[sites.a]\nlatitude = 91", "sites.a.latitude"),
        ('[[sources]]\nfiles = "a"\ntime_zone = "Mars"', r"sources\[1\].time_zone"),
        ('[[sources]]\nfiles = "a"\nproduct = "x_corrected"', "a name kept"),
        (SPLICE.format("c") + SPLICE.format("d"), "both build a_mapped"),
        ("[qc\n", "not valid TOML"),
    ],
)
def test_a_wrong_setting_is_named(tmp_path, text, expected):
    (tmp_path / "sunhouse.toml").write_text(text)
    with pytest.raises(UsageError, match=expected):
        load_settings(tmp_path / "sunhouse.toml")


def test_wrong_calls_exit_2_without_a_traceback(tmp_path):
    assert "sunhouse init" in cli("refresh", "-w", tmp_path).stderr
    (tmp_path / "sunhouse.toml").write_text("[qc]\nrun_hour = 2")
    done = cli("refresh", "-w", tmp_path)
    assert (done.returncode, done.stderr.strip()) == (
        2,
        'Error: sunhouse.toml, qc: unknown key "run_hour". Did you mean "run_hours"?',
    )
    assert cli("demo", "-w", tmp_path).returncode == 2


def test_init_writes_examples_that_are_valid_and_never_overwrites(tmp_path):
    assert cli("init", "-w", tmp_path / "new").returncode == 0
    path = tmp_path / "new" / "sunhouse.toml"
    examples = "\n".join(re.findall(r"(?m)^# (\[.*|\w+ = .*| .*|\])$", path.read_text()))
    assert Settings.model_validate(tomllib.loads(examples)).sources[0].stamp == "end"
    path.write_text("# mine")
    assert (cli("init", "-w", path.parent).returncode, path.read_text()) == (0, "# mine")
