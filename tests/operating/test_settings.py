import re
import tomllib

import pandas as pd
import pytest

from sunhouse import UsageError
from sunhouse.inspection.advice import advice
from sunhouse.settings import Settings, load_settings
from sunhouse.workspace import Workspace
from support import samples, tables
from support.reading import read, series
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


def proposed(tmp_path, name, *place):
    text = advice(tmp_path / name, Workspace(tmp_path), "roof", *(place or (None, None)))
    return text, Settings.model_validate(tomllib.loads(text.partition("\n\n")[2]))


@pytest.mark.parametrize(
    ("minutes", "zone", "stamp"),
    [(60, "-06:00", "end"), (60, "UTC", "start"), (15, "UTC", "end"), (30, "-06:00", "centre")],
)
def test_inspect_judges_the_clock_from_the_sun_and_its_entry_reads_the_file(
    tmp_path, minutes, zone, stamp
):
    starts = pd.date_range("2021-04-01", "2021-05-20", freq=f"{minutes}min")
    late = pd.Timedelta(
        minutes=minutes * {"start": 0, "centre": 0.5, "end": 1}[stamp] - 360 * (zone != "UTC")
    )
    ghi = tables.skies(starts, 40, -88, minutes, seed=0).ground
    pd.DataFrame({"Timestamp": starts + late, "Air temp": 20, "GHI": ghi.to_numpy()}).to_csv(
        tmp_path / "roof.csv", index=False
    )
    [source] = proposed(tmp_path, "roof.csv", 40, -88)[1].sources
    assert (source.time_zone, source.stamp) == (zone, stamp)
    assert list(
        series(read(tmp_path / "roof.csv", **source.model_dump(exclude={"files"}))).index
    ) == list(starts)
    assert proposed(tmp_path, "roof.csv")[1].sources[0].stamp is None


def test_inspect_describes_a_native_file(tmp_path):
    (tmp_path / "day.dat").write_text(samples.EVERY["surfrad"][1])
    text, _ = proposed(tmp_path, "day.dat")
    assert "Format: surfrad" in text
    assert "ghi (ground): 12 rows, step 1min, 2020-06-01 18:08:00" in text
