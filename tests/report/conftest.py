import shutil

import pytest

from sunhouse.report.pages import write_report
from sunhouse.workspace import Workspace


@pytest.fixture(scope="session")
def reported(tmp_path_factory):
    """The folder of a built workspace's report, which is written once and beside it."""
    folders = {}

    def folder_of(built):
        if built.folder not in folders:
            own = tmp_path_factory.mktemp("reported")
            shutil.copy(built.folder / "warehouse.duckdb", own)
            folders[built.folder] = write_report(Workspace(own)).parent
        return folders[built.folder]

    return folder_of
