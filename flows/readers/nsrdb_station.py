"""NSRDB 1991-2010 station files: SUNY, METSTAT and measured hours side by side."""

import re
from collections.abc import Iterator
from dataclasses import replace

from sunhouse.flows.readers import Format
from sunhouse.flows.readers.intake import InputFile
from sunhouse.flows.readers.text.channels import Channel, Origin, read_channels
from sunhouse.flows.readers.text.sheet import read_sheet
from sunhouse.flows.readers.text.timeline import Timing, read_timeline
from sunhouse.flows.shapes import Part
from sunhouse.settings.sources import Source, Variable

_COMPONENTS: dict[str, Variable] = {"Glo": "ghi", "Dir": "dni", "Dif": "dhi"}


def _channels() -> Iterator[Channel]:
    for name, variable in _COMPONENTS.items():
        yield Channel(f"SUNY {name}", variable)
        yield Channel(f"METSTAT {name}", variable, product="metstat", kind="model")
        measured = Channel(f"Meas {name}", variable, product="measured", kind="ground")
        yield replace(measured, flag_column=f"Meas {name} Flg", flag_scheme="seri")
    yield Channel("METSTAT CSKY Glo", "ghi_clear", product="metstat", kind="model")


def _detect(file: InputFile) -> bool:
    return file.mentions("YYYY-MM-DD", "HH:MM (LST)") and any(
        file.mentions(name) for name in ("SUNY Glo", "METSTAT Glo", "Meas Glo")
    )


def _read(file: InputFile, source: Source) -> Iterator[Part]:
    sheet = read_sheet(file, source, "YYYY-MM-DD", "HH:MM (LST)")
    timeline = read_timeline(
        sheet, {"date": "YYYY-MM-DD", "clock": "HH:MM (LST)"}, Timing("site", "end", 3600)
    )
    # Only the file's name says which station it is.
    number = re.search(r"(?<!\d)(\d{6})_\d{4}", file.name)
    origin = Origin(f"nsrdb_{number[1]}" if number else None, "suny", "satellite", [-9900])
    channels = [channel for channel in _channels() if sheet.find(str(channel.column)) is not None]
    yield from read_channels(sheet, timeline, origin, channels)


FORMATS = (Format("nsrdb_station", _detect, _read),)
