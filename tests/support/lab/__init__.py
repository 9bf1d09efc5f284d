"""The lab workspace. Each module writes its files with `write(inbox)`, and returns its settings."""

from sunhouse.discovery import modules_of


def write(folder):
    (folder / "inbox").mkdir(parents=True)
    settings = [scene.write(folder / "inbox") for scene in modules_of(__name__)]
    small_batches = "[engine]\nbatch_rows = 150000\n"
    (folder / "sunhouse.toml").write_text("\n".join([small_batches, *settings]), encoding="utf-8")
