import re
import tomllib
from datetime import time

import pytest

from sunhouse import UsageError
from sunhouse.settings import Settings, load_settings
from support.workspaces import cli

SPLICE = '[[splices]]\nname = "{}"\nsource = "a"\nreference = "b"\n'
RULE = "[sites.a]\nexclude = [{{ {} }}]\n"
SERIES = '[[sources]]\nfiles = "a"\nseries = [{{ column = "c", variable = "{}" }}]\n'


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("[sites.a]\nlatitud = 1", 'sites.a: unknown key "latitud". Did you mean "latitude"'),
        ('[[sources]]\nfiles = "a"\nexclude = []', r'"exclude". It belongs under \[sites.<id>\]'),
        ("[sites.a]\nlatitude = 91", "sites.a.latitude"),
        ('[[sources]]\nfiles = "a"\ntime_zone = "Mars"', r"sources\[1\].time_zone"),
        ('[[sources]]\nfiles = "a"\nproduct = "x_corrected"', "a name kept"),
        (SPLICE.format("c") + SPLICE.format("d"), "both build a_mapped"),
        ("[qc\n", "not valid TOML"),
        ("[assessment]\nperiod = [2020, 2005]", "assessment.period: the first year is after"),
        ('[assessment]\nproviders = [{ product = "a" }]', "give ghi_pct, dni_pct or both"),
        ('[assessment]\nterms = [{ name = "climate", sigma_pct = 1 }]', "Choose another name"),
    ],
)
def test_a_wrong_setting_is_named(tmp_path, text, expected):
    (tmp_path / "sunhouse.toml").write_text(text)
    with pytest.raises(UsageError, match=expected):
        load_settings(tmp_path / "sunhouse.toml")


def loaded(tmp_path, text):
    (tmp_path / "sunhouse.toml").write_text(text, encoding="utf-8")
    return load_settings(tmp_path / "sunhouse.toml")


@pytest.mark.parametrize("key", ["before", "after"])
@pytest.mark.parametrize(
    ("written", "expected"),
    [
        ("16", time(16)),
        ("9", time(9)),
        ("0", time(0)),
        ("9.5", time(9, 30)),
        ('"9"', time(9)),
        ('"9:00"', time(9)),
        ('"9.20"', time(9, 20)),
        ('"09:10:20"', time(9, 10, 20)),
        ("11:00:00", time(11)),
        ('"4:30 PM"', time(16, 30)),
        ('"12am"', time(0)),
        ('"24:00"', time(23, 59, 59)),
        ("39600", time(11)),
    ],
)
def test_a_rules_time_is_on_the_clock(tmp_path, key, written, expected):
    [rule] = loaded(tmp_path, RULE.format(f"{key} = {written}")).sites["a"].exclude
    assert getattr(rule, key).replace(tzinfo=None) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        *(
            (RULE.format(f"after = {written}"), r"exclude\[1\].after: .* no time of day.*16:30")
            for written in ("1600", "25", "-1", "16.30", "nan", "true", '"noon"', '"13pm"')
        ),
        (RULE.format("after = 9:00"), "line 2.* a time of day needs quotes"),
        ("[sites.a]\ndismiss = []\ndismiss = []\n", "line 3.* set twice.*one pair of square"),
        (RULE.format("from = 2020"), "from: give a date.*2020-06-01, not 2020"),
        (RULE.format('to = "1/6/2020"'), "to: give a date"),
        ("[[sources]]\nfiles = \u201ca.csv\u201d\n", "line 2.* curly quotes.*straight"),
        ('[[sources]]\r\nfiles = "a.csv\u201d\r\nsite = "b"', "line 2.* curly quotes"),
        ('[[sources]]\nfiles = "a.csv\u201d', "line 2.* curly quotes"),
        ('[[sources]]\nfiles = "C:\\Users\\me\\a.csv"', "line 2.* backslash.*forward slashes"),
        ('[[sources]]\nfiles = "data\\2020.csv"', "line 2.* backslash"),
        ('[[sources]]\nfiles = "data\\"\nsite = "b"', "line 2.* backslash"),
        ('[[sources]]\nfiles = "raw\\table.csv"', r"sources\[1\].files: a backslash"),
        ("[[sources]]\nsite = roof # Anne\u2019s", "line 2.* text needs quotes"),
        ("[sites.a]\nlongitude = \u221288.3", "line 2.* minus sign"),
        ("[sites.a]\nlatitude =\u00a040", "line 2.* non-breaking"),
        ("[sites.a]\nlatitude = 40,05", "line 2.* decimal comma"),
        ("```toml\n[qc]\n```", "line 1.* backticks"),
        ("[qc]\r[trends]\r", "line 1.* line endings"),
        ("[correction]\nfit = False", "line 2.* lower case"),
        ('[sites.a]\nname = "x"\nname = "Anne\u2019s"', "line 3.* set twice"),
        (SERIES.format("GHI"), r'series\[1\].variable: "GHI" .* mean "ghi".* "wind_speed"'),
        (SERIES.format("temp"), 'Did you mean "temperature"'),
        (SERIES.format("ozone"), r'"ozone" is not known. Use one of "ghi"'),
        ('[[sources]]\nfiles = "a"\nstamp = "center"', 'Did you mean "centre"'),
        ('[[sources]]\nfiles = "a"\nmissing = [[1]]', r"missing\[1\]: .*number or .*string"),
        ('[[sources]]\nfiles = "a"\ntime = 1', r"sources\[1\].time: .*string or .*list"),
        ("[[sources]]", r"sources\[1\].files: this key is required"),
    ],
)
def test_a_slip_is_told_once_with_its_cause_and_fix(tmp_path, text, expected):
    with pytest.raises(UsageError, match=expected) as raised:
        loaded(tmp_path, text)
    assert "\n" not in str(raised.value)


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
