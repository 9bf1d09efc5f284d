"""CIMIS: web exports, the old ftp files, the API's JSON (also flattened), and the station list."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from sunhouse.errors import Refusal
from sunhouse.flows.readers import Format
from sunhouse.flows.readers.intake import InputFile
from sunhouse.flows.readers.text import key_of
from sunhouse.flows.readers.text.air import Gauge
from sunhouse.flows.readers.text.channels import Channel, Origin, read_channels, written_units
from sunhouse.flows.readers.text.layouts import KnownAir, known_gauges
from sunhouse.flows.readers.text.numbers import matches
from sunhouse.flows.readers.text.sheet import (
    Sheet,
    find_header,
    read_headerless,
    sheet_of_records,
    sheet_under,
)
from sunhouse.flows.readers.text.stamps import Role
from sunhouse.flows.readers.text.timeline import Timeline, Timing, read_timeline
from sunhouse.flows.shapes import Part
from sunhouse.flows.shapes.stations import Station, StationList
from sunhouse.settings.quantities import AIR_UNITS
from sunhouse.settings.sources import Source
from sunhouse.udfs.sun import top_of_atmosphere

_PST_H = -8
_M_PER_FOOT = 0.3048
_RADIATION = ("Sol Rad", "HlySolRadValue", "DaySolRadAvgValue", "Avg Sol Rad")
_STATION = ("Stn Id", "Station", "Station Id")
_KEYS = "jul|hour|date|month|stn|station|(cimis)?region"
_FTP_ROW = re.compile(
    r'"?\d{1,3}"?([,;\t])"?[\d/.-]{6,10}(?: 00:00:00)?"?\1("?\d{3,4}"?\1)?"?\d{1,3}"?'
    r'(?:\1"?[ A-Z*]?"?)?(?:\1"?(?:[-\d.,]*?)"?\1"?[ A-Z*]?"?(?=\1|$)){8}'
)
_FTP_HOURLY = (
    "ETo",
    "Precip",
    "Sol Rad",
    "Vap Pres",
    "Air Temp",
    "Rel Hum",
    "Dew Point",
    "Wind Speed",
    "Wind Dir",
)
_FTP_DAILY = (
    *_FTP_HOURLY[:4],
    "Max T",
    "Min T",
    "Avg T",
    "Max RH",
    "Min RH",
    "Avg RH",
    "Dew Point",
)
_OLD_FTP_DAILY = (
    *("Sol Rad", "Soil T", "Max T", "Min T", "Avg T", "Vap Pres", "Wind", "Precip"),
    *("Max RH", "Min RH", "ETo", "Avg RH", "Dew Point"),
)
_FEWEST_DAYS_TO_SHOW_UNIT = 14
_JSON_ITEMS = {"hourly": "HlySolRad", "daily": "DaySolRadAvg"}
_JSON_AIR = ("HlyAirTmp", "HlyDewPnt", "HlyRelHum", "HlyWindSpd", "HlyWindDir")
_AIR = (
    KnownAir("temperature", "airtemp|hlyairtmpvalue", "C"),
    KnownAir("dew_point", "dewpoint|hlydewpntvalue", "C"),
    KnownAir("relative_humidity", "relhum|hlyrelhumvalue"),
    KnownAir("wind_speed", "windspeed|hlywindspdvalue", "m/s"),
    KnownAir("wind_direction", "winddir|hlywinddirvalue"),
)
_ENGLISH = {"C": "F", "m/s": "mph"}
# Y, a little outside the historical limits, is what a heat wave looks like.
_FAILED_AIR = "^[AEIMNRST]$"


def _is_header(names: list[str]) -> bool:
    keys = [key_of(name) for name in names]
    return any(key_of(name) in keys for name in _STATION) and any("solrad" in key for key in keys)


def _ftp_rows(file: InputFile) -> list[re.Match[str]]:
    return [match for line in file.head[:50] if (match := _FTP_ROW.match(line.replace(", ", ",")))]


def _detect(file: InputFile) -> bool:
    if file.is_json:
        return file.mentions("Providers", "Records")
    if file.mentions("Stn Id", "Sol Rad") or file.mentions("Station", "Date", "SolRadValue"):
        return True
    return file.mentions("Station", "DaySolRadAvgValue") or (
        bool(_ftp_rows(file)) and not file.mentions("Stn Id")
    )


def _read(file: InputFile, source: Source) -> Iterator[Part]:
    if file.is_json:
        sheets = list(_json_sheets(file.json, source))
    elif header := find_header(file, _is_header):
        sheets = [sheet_under(file, source, *header)]
    elif rows := _ftp_rows(file):
        sheets = list(_ftp_sheets(file, source, rows))
    else:
        raise Refusal("it has no CIMIS header with a station and solar radiation.")
    for sheet in sheets:
        yield from _read_sheet(sheet)


def _ftp_sheets(file: InputFile, source: Source, rows: list[re.Match[str]]) -> Iterator[Sheet]:
    """Until June 2014 each flag came before its value, so each row shows its own layout."""
    is_hourly = any(row[2] for row in rows)
    keys = ["Stn Id", "Date", *["Hour"] * is_hourly, "Jul"]
    new, old = (_FTP_HOURLY, _FTP_HOURLY) if is_hourly else (_FTP_DAILY, _OLD_FTP_DAILY)
    layouts = (
        keys + [name for item in new for name in (item, "qc")],
        keys + [name for item in old for name in ("qc", item)],
    )
    sheet = read_headerless(file, source, layouts[0], delimiter=rows[0][1])
    has_number = [matches(sheet.texts(len(keys) + n), r"\d|--") for n in range(2 * len(new))]
    is_old = np.sum(has_number[1::2], axis=0) > np.sum(has_number[0::2], axis=0)
    is_old |= ~np.any(has_number, axis=0) & (is_old.sum() > len(is_old) / 2)
    for names, own in zip(layouts, (~is_old, is_old), strict=True):
        if own.any():
            yield replace(sheet, names=names, rows=sheet.rows[own])


def _json_sheets(document: Any, source: Source) -> Iterator[Sheet]:
    try:
        providers = document["Data"]["Providers"]
        records = [record for provider in providers for record in provider["Records"]]
        for scope, item in _JSON_ITEMS.items():
            keys = ["Station", "Date", *["Hour"] * (scope == "hourly")]
            air = [(name, field) for name in _JSON_AIR for field in ("Value", "Qc")]
            rows = [
                [
                    *map(record.get, keys),
                    *map(record[item].get, ("Value", "Qc", "Unit")),
                    *((record.get(name) or {}).get(field) for name, field in air),
                ]
                for record in records
                if record.get(item)
            ]
            if rows:
                names = [*keys, "Sol Rad", "qc", "Unit", *map("".join, air)]
                yield sheet_of_records(names, rows, source)
    except (KeyError, TypeError, AttributeError):
        raise Refusal("the JSON has no Data.Providers[].Records[] as CIMIS writes them.") from None


def _read_sheet(sheet: Sheet) -> Iterator[Part]:
    station, radiation = sheet.find(*_STATION), sheet.find(*_RADIATION)
    if station is None or radiation is None:
        raise Refusal("it has no column of solar radiation. Export it again with Sol Rad.")
    found: dict[Role, int | None] = {
        "date": sheet.find("Date", "Month Year"),
        "hhmm": sheet.find("Hour"),
        "doy": sheet.find("Jul", "Julian"),
    }
    columns = {role: position for role, position in found.items() if position is not None}
    if "date" not in columns:
        raise Refusal('there is no column "Date".', sheet.header_line)
    if "hhmm" in columns:
        timing = Timing(_PST_H * 3600, "end", 3600, "mdy")
    elif sheet.find("HlySolRadValue") is not None:
        raise Refusal('there is no column "Hour".', sheet.header_line)
    else:
        timing = Timing("site", "start", "month" if sheet.find("Date") is None else "day", "mdy")
    numbers = sheet.quiet_numbers(station)
    has_date = sheet.texts(columns["date"]).is_valid().to_numpy(False)
    is_stray = ~np.isin(numbers, np.arange(1, 1000)) & has_date
    sheet.drop(is_stray & ~np.isnan(sheet.quiet_numbers(radiation)), "no station number")
    timeline = read_timeline(sheet, columns, timing)

    numbers = sheet.quiet_numbers(station)
    flags = _flag_column(sheet, radiation)
    channel = Channel(radiation, "ghi", flag_column=flags, flag_scheme="cimis")
    for number in np.unique(numbers[np.isin(numbers, np.arange(1, 1000))]):
        rows, station_id = numbers == number, f"cimis_{number:.0f}"
        own = replace(sheet, rows=sheet.rows[rows])
        times = timeline[rows]
        name = None if sheet.find("Stn Name") is None else own.texts("Stn Name")[0].as_py()
        yield Station(station_id, name, utc_offset_h=_PST_H)
        unit = _unit(own, radiation, times)
        gauges = list(_gauges(own, unit, None if flags is None else flags - radiation))
        origin = Origin(station_id, "cimis", "ground")
        yield from read_channels(own, times, origin, [replace(channel, unit=unit)], gauges)


def _gauges(sheet: Sheet, radiation_unit: str | None, to_flag: int | None) -> Iterator[Gauge]:
    """Weather is in the system of units that radiation is, and has its flags on the same side."""
    stated = (s.unit for s in sheet.source.series if s.unit and s.variable not in AIR_UNITS)
    system = radiation_unit or next(stated, None)
    for gauge in known_gauges(sheet, _AIR):
        name, unit = sheet.names[gauge.position], gauge.unit
        flags = sheet.find(name.replace("Value", "Qc")) if name.endswith("Value") else None
        if flags is None and to_flag in (-1, 1):
            flags = gauge.position + to_flag
        if unit in _ENGLISH:
            unit = system and (_ENGLISH[unit] if "ly" in system.lower() else unit)
        only = None if flags is None else ~matches(sheet.texts(flags), _FAILED_AIR)
        yield replace(gauge, unit=unit, only=only)


def _flag_column(sheet: Sheet, radiation: int) -> int | None:
    """Exports name every flag column `qc`. It follows its values, or in older ones leads them."""
    flags = [n for n, name in enumerate(sheet.names) if re.fullmatch(r"qc\d*", key_of(name))]
    if not flags:
        return sheet.find("HlySolRadQc", "DaySolRadAvgQc")
    leads = flags[0] == 0 or bool(re.match(_KEYS, key_of(sheet.names[flags[0] - 1])))
    if (own := radiation + (-1 if leads else 1)) not in flags:
        side = "before" if leads else "after"
        cause = f"the column {side} Sol Rad is not its qc, so its flags are lost. Export it again."
        raise Refusal(cause, sheet.header_line)
    return own


def _unit(sheet: Sheet, radiation: int, timeline: Timeline) -> str | None:
    """None if the header gives it. CIMIS serves either metric or English units throughout."""
    if written_units(sheet, radiation) or any(
        s.unit for s in sheet.source.series if s.variable not in AIR_UNITS
    ):
        return None
    if (column := sheet.find("Unit", "HlySolRadUnit", "DaySolRadAvgUnit")) is not None:
        units = sheet.texts(column).drop_null().unique().to_pylist()
        if len(units) > 1:
            raise Refusal(f"it mixes units ({', '.join(units[:3])}). Fetch it again.")
        if units:
            return str(units[0])
    standards = sheet.optional_texts("Standard").drop_null().unique().to_pylist()
    if standards in (["english"], ["metric"]):
        is_english = standards == ["english"]
    elif (by_humidity := _is_english_by_humidity(sheet)) is not None:
        is_english = by_humidity
    else:
        is_english = _outshines_the_sun(sheet, radiation, timeline)
    return "Ly/day" if is_english else "W/m2"


def _is_english_by_humidity(sheet: Sheet) -> bool | None:
    """Vapour pressure follows from the dew point, in kPa and Celsius or in mbar and Fahrenheit."""
    vapour = sheet.find("Vap Pres", "HlyVapPresValue", "DayVapPresAvgValue")
    dew = sheet.find("Dew Point", "HlyDewPntValue", "DayDewPntValue")
    if vapour is None or dew is None:
        return None
    given, dew_point = sheet.quiet_numbers(vapour), np.clip(sheet.quiet_numbers(dew), -90, 150)
    # Near 50 degrees both fit, but no dew point in Celsius is that high.
    n_fitting = [
        np.isclose(given, per_kpa * 0.6108 * np.exp(17.27 * c / (c + 237.3)), 0.1, 0.06)[
            c < 35
        ].sum()
        for per_kpa, c in ((1, dew_point), (10, (dew_point - 32) / 1.8))
    ]
    return bool(n_fitting[1] > n_fitting[0]) if any(n_fitting) else None


def _outshines_the_sun(sheet: Sheet, radiation: int, timeline: Timeline) -> bool:
    """Taken for W/m2, langleys a day exceed what reaches the top of California's atmosphere."""
    lengths_s = np.minimum(timeline.lengths_s, 86400).astype(float)
    ceiling = top_of_atmosphere(timeline.starts, lengths_s, np.array(35.0), np.array(-119.5))
    values = sheet.quiet_numbers(radiation)
    is_high = (ceiling > 150) & (ceiling > 0.6 * ceiling.max()) & ~np.isnan(values)
    if (values > ceiling)[is_high].sum() > 0.05 * is_high.sum():
        return True
    # A few dull days in langleys look like W/m2. Bright ones, or a fortnight, do not.
    n_days = len(np.unique(timeline.starts[is_high].astype("datetime64[D]")))
    is_brief = n_days < _FEWEST_DAYS_TO_SHOW_UNIT and timeline.period != "month"
    if is_brief and (values > 0).any() and not (values > 0.6 * ceiling)[is_high].any():
        raise Refusal(
            "nothing shows whether it is in metric or English units. In its source, set series = "
            f'[{{ column = "{sheet.name_of(radiation)}", unit = "W/m2" }}], or unit = "Ly/day".'
        )
    return False


def _decimal(text: object, limit: float = np.inf) -> float | None:
    """`36º48'52N / 36.814444` as 36.814444."""
    try:
        number = float(str(text).rpartition("/")[2])
    except ValueError:
        return None
    return number if abs(number) < limit else None


def _read_stations(file: InputFile, source: Source) -> Iterator[Part]:
    try:
        # A station that was moved is listed once for each place, the present one last.
        stations = {int(entry["StationNbr"]): entry for entry in file.json["Stations"]}
    except (KeyError, TypeError, ValueError):
        raise Refusal("the JSON has no Stations[].StationNbr as CIMIS writes them.") from None
    feet = [_decimal(entry.get("Elevation")) for entry in stations.values()]
    yield StationList(
        {
            "station_id": [f"cimis_{number}" for number in stations],
            "name": [entry.get("Name") for entry in stations.values()],
            "latitude": [_decimal(entry.get("HmsLatitude"), 90) for entry in stations.values()],
            "longitude": [_decimal(entry.get("HmsLongitude"), 180) for entry in stations.values()],
            "elevation_m": [None if ft is None else round(ft * _M_PER_FOOT, 2) for ft in feet],
            "utc_offset_h": [_PST_H] * len(stations),
            "surface": [str(e.get("GroundCover") or "").lower() or None for e in stations.values()],
        }
    )


FORMATS = (
    Format("cimis", _detect, _read),
    Format("cimis_stations", lambda f: f.is_json and f.mentions("StationNbr"), _read_stations),
)
