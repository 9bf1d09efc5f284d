"""NOAA's catalogues of ISD and GHCNh stations, which also place other networks' airports."""

from collections.abc import Iterator, Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from sunhouse.flows.readers import Format
from sunhouse.flows.readers.airport import station_ids
from sunhouse.flows.readers.intake import InputFile
from sunhouse.flows.readers.text import Integers
from sunhouse.flows.readers.text.sheet import Sheet, read_sheet
from sunhouse.flows.shapes import Part
from sunhouse.flows.shapes.stations import StationList
from sunhouse.settings.sources import Source


def _listing(
    sheet: Sheet, ids: pa.Array, aliases: list[pa.Array], columns: Sequence[str], order: Integers
) -> StationList:
    """Of stations that share an alias, the one that is later in `order` has it."""
    name, *place = columns
    latitude, longitude, elevation = map(sheet.optional_numbers, place)
    is_unplaced = ~((np.abs(latitude) <= 90) & (np.abs(longitude) <= 180))
    is_unplaced |= (latitude == 0) & (longitude == 0)
    calls = sheet.optional_texts("ICAO")
    aliases += [station_ids(network, calls) for network in ("asos", "metar", "iem")]
    aliases.append(station_ids("iem", pc.replace_substring_regex(calls, "^K", "")))
    known = [pc.if_else(is_unplaced, None, alias).to_pylist() for alias in aliases]
    owners = {column[row]: row for column in known for row in order.tolist() if column[row]}
    owned: list[list[str]] = [[] for _ in range(len(sheet))]
    for alias, row in owners.items():
        owned[row].append(alias)
    return StationList(
        {
            "station_id": ids,
            "name": pc.utf8_title(sheet.optional_texts(name)),
            "latitude": pa.array(latitude, mask=is_unplaced),
            "longitude": pa.array(longitude, mask=is_unplaced),
            "elevation_m": pa.array(elevation, mask=~((elevation > -500) & (elevation < 9000))),
            "aliases": pa.array(owned, pa.list_(pa.string())),
        }
    )


def _read_isd(file: InputFile, source: Source) -> Iterator[Part]:
    sheet = read_sheet(file, source, "USAF", "WBAN", "LAT", "LON")
    latest_last = np.argsort(np.nan_to_num(sheet.optional_numbers("END")), kind="stable")
    usaf, wban = (
        pc.utf8_lpad(sheet.texts("USAF"), 6, "0"),
        pc.utf8_lpad(sheet.texts("WBAN"), 5, "0"),
    )
    ids = station_ids("isd", pc.binary_join_element_wise(usaf, wban, "_"))
    aliases = [
        station_ids("lcd", pc.binary_join_element_wise(usaf, wban, "")),
        station_ids("isd", usaf),
    ]
    yield _listing(sheet, ids, aliases, ("STATION NAME", "LAT", "LON", "ELEV(M)"), latest_last)
    yield from sheet.rejects


def _read_ghcnh(file: InputFile, source: Source) -> Iterator[Part]:
    sheet = read_sheet(file, source, "GHCN_ID", "LATITUDE", "LONGITUDE")
    ids, *aliases = (station_ids(n, sheet.texts("GHCN_ID")) for n in ("ghcnh", "ghcnd", "lcd"))
    columns = ("NAME", "LATITUDE", "LONGITUDE", "ELEVATION")
    yield _listing(sheet, ids, aliases, columns, np.arange(len(sheet)))
    yield from sheet.rejects


FORMATS = (
    Format("isd_stations", lambda file: file.mentions("USAF WBAN STATION NAME"), _read_isd),
    Format("ghcnh_stations", lambda file: file.mentions("GHCN_ID LATITUDE"), _read_ghcnh),
)
