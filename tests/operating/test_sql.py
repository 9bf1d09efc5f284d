import csv
import io
import json
import subprocess
import sys

import duckdb
import pytest
from prompt_toolkit.application import create_app_session
from prompt_toolkit.completion import CompleteEvent
from prompt_toolkit.document import Document
from prompt_toolkit.input import create_pipe_input
from prompt_toolkit.output import DummyOutput
from typer.testing import CliRunner

import sunhouse
from sunhouse.cli import build_app
from sunhouse.errors import SunhouseError, UsageError
from sunhouse.sql.completion import SqlCompleter
from sunhouse.sql.script import Script, is_finished
from sunhouse.sql.session import Session
from sunhouse.sql.shell import COMMANDS, Shell
from sunhouse.workspace import Workspace


def publish(folder, first_value=100):
    with duckdb.connect(folder / "new.duckdb") as warehouse:
        warehouse.execute(
            f"""
            create schema raw;
            create table raw.meta as select 'format_version' as key, '1' as value;
            create table daily as from (values
                ('roof', date '2020-01-01', {first_value}::double), ('yard', '2020-01-02', 50.5)
            ) as days (site_id, date, value_w_m2);
            comment on table daily is 'One row a day.';
            comment on column daily.value_w_m2 is 'Mean irradiance, W/m2.';
            """
        )
    (folder / "new.duckdb").replace(folder / "warehouse.duckdb")
    return folder


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return publish(tmp_path_factory.mktemp("sql"))


@pytest.fixture
def sql(folder):
    def run(*arguments, stdin=None):
        command = ["sql", "-w", str(folder), *map(str, arguments)]
        return CliRunner().invoke(build_app(), command, input=stdin, catch_exceptions=False).stdout

    return run


def failure(sql, *arguments):
    with pytest.raises(SunhouseError) as caught:
        sql(*arguments)
    return str(caught.value)


def test_table_aligns_numbers_and_counts_rows(sql):
    assert sql("select site_id, value_w_m2 / 3 as third from daily").splitlines() == [
        "site_id    third",
        "-------  -------",
        "roof     33.3333",
        "yard     16.8333",
        "(2 rows)",
    ]


def test_a_pipe_gets_every_row_and_a_screen_is_told_of_the_rest(sql, folder):
    assert sql("from range(5000)").splitlines()[-2:] == [" 4999", "(5,000 rows)"]
    screen = type("Screen", (io.StringIO,), {"isatty": lambda self: True})()
    session = Session(sunhouse.connect(folder), screen)
    session.run(Script("query", "from range(5000); select repeat('x', 999) as wide, 1 as n"))
    assert "(the first 100 rows;" in screen.getvalue()
    assert screen.getvalue().endswith("\nn     1\n(1 row)\n")


def test_values_cannot_steer_the_terminal(sql):
    assert "\\x1b[2J\\n" in sql("select chr(27) || '[2J' || chr(10) as text")


def test_json_is_strict_and_keeps_every_column(sql):
    query = """select 1 as a, 2 as a, 3 as a_1, 'nan'::double as x, 1.50 as d, 0.1::float as f,
        timestamp '2020-01-01 12:00' as t, {'k': [date '2020-01-01']} as s, null as n"""
    assert json.loads(sql(query, "--format", "json"), parse_constant=pytest.fail) == [
        {"a": 1, "a_2": 2, "a_1": 3, "x": None, "d": 1.5, "f": 0.1}
        | {"t": "2020-01-01T12:00:00", "s": {"k": ["2020-01-01"]}, "n": None}
    ]
    assert json.loads(sql("from daily where false", "--format", "json")) == []


def test_csv_keeps_numbers_and_defuses_formulas(sql):
    query = "select '=1+1' as text, -1 / 3 as number, 'a,\"b' as quoted, null as nothing"
    [row] = csv.DictReader(io.StringIO(sql(query, "--format", "csv")))
    assert row == {"text": "'=1+1", "number": repr(-1 / 3), "quoted": 'a,"b', "nothing": ""}


def test_functions_are_there_and_time_is_utc(sql):
    query = "select geodesic_km(0, 0, 0, 1) as m, current_setting('TimeZone') as zone"
    assert json.loads(sql(query, "--format", "json")) == [
        {"m": pytest.approx(111.3195), "zone": "UTC"}
    ]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_files_and_standard_input_print_only_results(sql, tmp_path, encoding):
    text = "-- a; b\r\ncreate temp table t as select 'é;' as \"Count\";\r\nfrom t; /* ; */"
    path = tmp_path / "my query.sql"
    path.write_bytes(text.encode(encoding))
    for arguments in (["-f", path], [path], ["-"], []):
        printed = sql(*arguments, "--format", "json", stdin=path.read_bytes())
        assert json.loads(printed) == [{"Count": "é;"}]


def test_an_error_points_at_its_place_in_a_later_statement(sql, tmp_path):
    path = tmp_path / "q.sql"
    path.write_text("select 1;\nselect 'éé',\n  'é', valu_w_m2 from daily;")
    message = failure(sql, path)
    assert message.startswith(f"{path}, line 3, column 8: ")
    assert '"value_w_m2"' in message
    assert message.endswith("  3 |   'é', valu_w_m2 from daily;\n    |        ^^^^^^^^^")


@pytest.mark.parametrize(
    ("query", "dialect", "expected"),
    [
        ("select 1;\n selec 2", "duckdb", "line 2, column 2"),
        ("select 1; select 'open", "duckdb", "line 1, column 18"),
        ("drop table daily", "duckdb", "models/ folder"),
        ("select 1;\nselect (1 from daily", "postgres", "line 2, column 11: not valid postgres"),
        ("select 1,\n 'open", "postgres", "line 2, column 2: this quote"),
        ("select iff(true, 1, 2),\n  nope from daily", "snowflake", "line 2, column 3"),
    ],
)
def test_errors_say_where(sql, query, dialect, expected):
    assert expected in failure(sql, query, "--dialect", dialect)


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["select 1", "--dialect", "snowflak"], 'Did you mean "snowflake"'),
        (["absent.sql"], "cannot read absent.sql"),
        (["  /* nothing */ ;"], "no SQL statement"),
    ],
)
def test_wrong_calls(sql, arguments, expected):
    with pytest.raises(UsageError, match=expected):
        sql(*arguments)


@pytest.mark.parametrize(
    ("dialect", "query", "expected"),
    [
        ("postgres", "select to_char(max(date), 'DD/MM/YYYY') as x from daily", "02/01/2020"),
        ("PostgreSQL", "select 100 / 7 / 2 + 7.0 / 2 + min(value_w_m2) / 2 as x from daily", 35.75),
        (
            "snowflake",
            "select iff(dateadd(day, 1, min(date)) = max(date), 7 / 2, 0) x from daily",
            3.5,
        ),
        ("bigquery", 'select countif(`site_id` = "roof") as x from `daily`', 1),
        ("tsql", "select top 1 [site_id] as x from daily order by value_w_m2", "yard"),
        ("mysql", "select round(geodesic_km(0, 0, 0, 1)) as x", 111),
    ],
)
def test_dialects_keep_their_meaning(sql, dialect, query, expected):
    assert json.loads(sql(query, "--dialect", dialect, "--format", "json")) == [{"x": expected}]


def test_a_closed_pipe_is_no_error(folder):
    command = [sys.executable, "-m", "sunhouse", "sql", "from range(1000000)", "-w", folder]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, **pipes) as process:
        assert process.stdout.readline().strip() == b"range"
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


@pytest.mark.parametrize(
    ("text", "expected"),
    [("select 1", False), ("select ';", False), ("select 1 -- ;", False), ("from t; -- x", True)],
)
def test_a_statement_ends_at_a_real_semicolon(text, expected):
    assert is_finished(text) is expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("select * from da|", ("daily", "One row a day.")),
        ("select * from raw.m|", ("raw.meta", "table")),
        ("select VAL| from daily", ("value_w_m2", "Mean irradiance, W/m2.")),
        ("select m.v| from daily join raw.meta as m", ("value", "VARCHAR")),
        ("selec|", ("select", "keyword")),
        (".ta|", (".tables", COMMANDS[".tables"])),
    ],
)
def test_completion_offers_the_likeliest_first(folder, text, expected):
    completer = SqlCompleter(sunhouse.connect(folder), COMMANDS)
    document = Document(text.replace("|", ""), text.index("|"))
    first = next(completer.get_completions(document, CompleteEvent()))
    assert (first.text, first.display_meta_text) == expected


def type_into(shell, keys):
    with create_pipe_input() as keyboard, create_app_session(keyboard, DummyOutput()):
        keyboard.send_text(keys + "\x04")
        shell.run()
    return shell.session.out.getvalue()


def open_shell(folder):
    return Shell(Workspace.at(folder), Session(sunhouse.connect(folder), io.StringIO(), "csv"))


def test_the_shell_takes_several_lines_outlives_errors_and_remembers(tmp_path, capsys):
    keys = "nonsense;\r.describe daily\r.dialect tsql\rselect top 1 site_id\rfrom daily;\r"
    printed = type_into(open_shell(publish(tmp_path)), keys)
    assert "Mean irradiance, W/m2." in printed
    assert printed.splitlines()[-2:] == ["site_id", "roof"]
    assert "query, line 1, column 1" in capsys.readouterr().err
    history = open_shell(tmp_path)._history().load_history_strings()
    assert next(iter(history)) == "select top 1 site_id\nfrom daily;"


def test_the_shell_tells_of_a_newer_warehouse(tmp_path):
    shell = open_shell(publish(tmp_path))
    publish(tmp_path, first_value=200)
    query = "select max(value_w_m2) as most from daily;\r"
    lines = type_into(shell, f"{query}.reload\r{query}").splitlines()
    assert "newer warehouse" in lines[-5]
    assert lines[-4:] == ["most", "100.0", "most", "200.0"]
