"""Appends to `sunhouse.toml`: every byte that is there stays, and so does its validity."""

import codecs
import shutil
from pathlib import Path

from sunhouse.errors import SunhouseError, UsageError
from sunhouse.files import written_whole
from sunhouse.settings import load_settings

_ENCODINGS = {codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be"}


def append_settings(settings: Path, lines: list[str]) -> None:
    target = settings.resolve()
    before = target.read_bytes() if target.exists() else b""
    encoding = _ENCODINGS.get(before[:2], "utf-8")
    text = before.decode(encoding)
    newline = "\r\n" if "\r\n" in text else "\n"
    gap = "" if not text else "\n" if text.endswith("\n") else "\n\n"
    added = gap + "\n".join(lines).rstrip() + "\n"
    with written_whole(target) as part:
        part.write_bytes(before + added.replace("\n", newline).encode(encoding))
        try:
            load_settings(part)
        except UsageError as error:
            cause = str(error).replace(part.name, "it")
            raise SunhouseError(
                f"{settings.name} is unchanged, since with these lines at its end {cause} "
                "If it lists its sites or sources inline, add them there by hand."
            ) from None
        if target.exists():
            shutil.copymode(target, part)
