"""A renamed file is the same file. These load the raw tables, and build nothing."""

import shutil

import pytest

from sunhouse.flows.storage import create_raw
from sunhouse.flows.storage.draft import open_draft
from sunhouse.flows.storage.loading import forget_files, plan_reading, store_readings
from sunhouse.inputs import scan_inbox
from sunhouse.settings.sources import Source
from sunhouse.workspace import Workspace


def source(files="**/*.csv", **changes):
    series = [{"column": "g", "product": "pyr", "kind": "ground"}]
    given = {"site": "roof", "format": "table", "time": "time", "time_zone": "UTC", "stamp": "end"}
    return Source.model_validate(given | {"files": files, "series": series} | changes)


class Store:
    def __init__(self, folder):
        self.workspace = Workspace(folder)
        self.inbox = self.workspace.inbox
        self.inbox.mkdir()
        self.workspace.build.mkdir(parents=True)
        self.draft = open_draft(self.workspace)
        create_raw(self.draft)

    def write(self, name, value, day=1):
        rows = [f"2020-06-{day:02} {hour:02}:00,{value}" for hour in range(10, 20)]
        (self.inbox / name).write_text("\n".join(["time,g", *rows, ""]))

    def move(self, old, new):
        (self.inbox / new).parent.mkdir(exist_ok=True)
        (self.inbox / old).replace(self.inbox / new)

    def load(self, *sources, forget=()):
        """Returns (path, site, value, first stamp) for each file's ten samples."""
        sources, inbox = sources or [source()], scan_inbox(self.workspace)
        forget_files(self.draft, self.workspace, inbox, forget)
        jobs = plan_reading(self.draft, self.workspace, inbox, sources, full=False)
        store_readings(self.draft, [(job, job.read()) for job in jobs], sources)
        return self.rows(
            "select path, site_id, max(value_w_m2), strftime(min(stamp), '%H:%M') from raw.samples "
            "left join raw.segments using (file_id, segment_id) "
            "left join raw.files using (file_id) group by all order by all"
        )

    def rows(self, query):
        return self.draft.execute(query).fetchall()

    def messages(self):
        return dict(self.rows("select path, message from raw.files where message is not null"))


@pytest.fixture
def store(tmp_path):
    store = Store(tmp_path)
    store.write("old.csv", 100)
    assert store.load() == [("old.csv", "roof", 100, "09:00")]
    with store.draft:
        yield store


@pytest.mark.parametrize("name", ["new.csv", "2020/old.csv"])
def test_only_the_new_name_and_its_settings_hold(store, name):
    store.move("old.csv", name)
    assert store.load(source(stamp="centre", site="tower")) == [(name, "tower", 100, "09:30")]
    assert store.rows("select path from raw.files") == [(name,)]
    assert store.rows("select site_id from raw.file_sites") == [("tower",)]


def test_a_file_may_be_away_between_its_names(store):
    store.move("old.csv", "../aside.csv")
    assert store.load() == [("old.csv", "roof", 100, "09:00")]
    store.move("../aside.csv", "new.csv")
    assert store.load(source("old.csv"), source("new.csv", site="tower")) == [
        ("new.csv", "tower", 100, "09:00")
    ]
    assert store.rows("from raw.unmatched_sources") == [("old.csv",)]


def test_swapped_names_swap_their_settings_and_a_forgotten_file_stays_out(store):
    def swap():
        for step in (("old.csv", "x"), ("other.csv", "old.csv"), ("x", "other.csv")):
            store.move(*step)

    sources = source("old.csv"), source("other.csv", site="tower")
    store.write("other.csv", 200)
    store.load(*sources)
    swap()
    assert store.load(*sources) == [
        ("old.csv", "roof", 200, "09:00"),
        ("other.csv", "tower", 100, "09:00"),
    ]
    store.load(*sources, forget=["old.csv"])
    swap()
    assert store.load(*sources) == [("old.csv", "roof", 100, "09:00")]


def test_a_copy_takes_over_when_the_original_leaves(store):
    shutil.copy(store.inbox / "old.csv", store.inbox / "copy.csv")
    assert [row[0] for row in store.load()] == ["copy.csv", "old.csv"]
    (store.inbox / "old.csv").unlink()
    assert store.load(source(site="tower")) == [("copy.csv", "tower", 100, "09:00")]


def test_a_copy_that_was_read_as_another_series_replaces_nothing(store):
    sources = source("old.csv"), source("copy.csv", site="tower")
    shutil.copy(store.inbox / "old.csv", store.inbox / "copy.csv")
    both = store.load(*sources)
    (store.inbox / "old.csv").unlink()
    assert (store.load(*sources), len(both), store.messages()) == (both, 2, {})


def test_a_forgotten_file_stays_out_under_each_new_name_until_it_changes(store):
    assert store.load(forget=["old.csv"]) == []
    for old, new in (("old.csv", "new.csv"), ("new.csv", "newer.csv")):
        store.move(old, new)
        assert store.load() == store.load() == []
    store.write("newer.csv", 300)
    assert store.load() == [("newer.csv", "roof", 300, "09:00")]


@pytest.mark.parametrize("value", [100, 101], ids=["by its settings", "by an edit"])
def test_rows_are_kept_until_a_file_refused_under_its_new_name_is_mended(store, value):
    store.move("old.csv", "new.csv")
    assert store.load(source("old.csv")) == [("old.csv", "roof", 100, "09:00")]
    assert list(store.messages()) == ["new.csv"]
    store.write("new.csv", value)
    assert store.load() == [("new.csv", "roof", value, "09:00")]


@pytest.mark.parametrize(
    ("changes", "day", "is_rival"),
    [
        ({"stamp": "centre"}, 1, True),
        ({"time_zone": "-02:00"}, 1, True),
        ({}, 1, False),
        ({"stamp": "centre"}, 2, False),
    ],
)
def test_a_departed_file_that_overlaps_one_read_otherwise_is_named(store, changes, day, is_rival):
    (store.inbox / "old.csv").unlink()
    store.write("new.csv", 101, day)
    assert len(store.load(source(**changes))) == 2
    assert ('sunhouse forget "old.csv"' in store.messages().get("old.csv", "")) == is_rival
    assert [row[0] for row in store.load(source(**changes), forget=["old.csv"])] == ["new.csv"]
    assert store.messages() == {}
