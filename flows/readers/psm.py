"""The NSRDB's downloads (PSM3, PSM4, South Asia), checked against the sun that they hold."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from sunhouse.flows.readers import Format, sam
from sunhouse.flows.readers.intake import InputFile
from sunhouse.flows.readers.text import Floats, own_sun
from sunhouse.flows.readers.text.channels import Origin, read_channels
from sunhouse.flows.readers.text.layouts import known_channels, known_gauges
from sunhouse.flows.readers.text.sheet import Sheet
from sunhouse.flows.readers.text.stamps import Stamps
from sunhouse.flows.readers.text.timeline import Timeline, Timing, timeline_of
from sunhouse.flows.readers.text.weather_years import mixes_years, one_year_a_month
from sunhouse.flows.shapes import Part
from sunhouse.flows.shapes.rejects import Rejects
from sunhouse.flows.shapes.stations import Station
from sunhouse.settings.sources import Source
from sunhouse.udfs.sun import cos_zenith

_ZENITH = "Solar Zenith Angle"
_QUARTER_HOUR_S = 900


def _zone_s(metadata: sam.Metadata, sheet: Sheet, stamps: Stamps, station: Station) -> int:
    """With Time Zone blank, stamps are local or UTC: whichever puts less light in the night."""
    if metadata.zone_h is not None or sheet.source.time_zone:
        return round((metadata.zone_h or 0) * 3600)
    if station.utc_offset_h is None:
        raise sam.no_zone(metadata)
    light = np.fmax(sheet.optional_numbers("GHI", "DNI", "DHI"), 0)
    position = np.array(station.latitude), np.array(station.longitude)

    def light_at_night(zone_s: int) -> float:
        instants = (stamps.seconds - zone_s).astype("datetime64[s]")
        return float(light[cos_zenith(instants, *position) < 0].sum())

    return min(round(station.utc_offset_h * 3600), 0, key=light_at_night)


def _cosines(sheet: Sheet) -> Floats:
    if sheet.find(_ZENITH) is not None:
        return np.cos(np.radians(sheet.quiet_numbers(_ZENITH)))
    return own_sun.cosines_of_components(*map(sheet.optional_numbers, ("GHI", "DNI", "DHI")))


def _by_own_sun(sheet: Sheet, timeline: Timeline, station: Station) -> Timeline:
    """Moves each row to the moment that its values were worked out for."""
    step_s, cosines = int(timeline.lengths_s[0]), _cosines(sheet)
    half = np.timedelta64(0 if timeline.is_snapshot else step_s // 2, "s")
    lag_s = own_sun.lag_s(timeline.starts + half, cosines, station)
    # A larger lag is a wrong zone, unless the user named the zone or no zone could cause it.
    if lag_s is not None and (
        abs(lag_s) <= step_s / 2 or not (sheet.source.time_zone or lag_s % _QUARTER_HOUR_S)
    ):
        if timeline.is_snapshot and lag_s == step_s / 2:
            # The stamps begin the hours that the values stand for.
            return replace(timeline, is_snapshot=False)
        return replace(timeline, starts=timeline.starts + np.timedelta64(lag_s, "s"))
    if sheet.find(_ZENITH) is not None and own_sun.can_tell(cosines):
        cause = (
            f"{_ZENITH} is not that of the file's place and times, which were taken as written; "
            "check Latitude, Longitude and the time zone"
        )
        sheet.rejects.append(Rejects(cause, [sheet.header_line or 1], [_ZENITH]))
    return timeline


def _read(file: InputFile, source: Source) -> Iterator[Part]:
    metadata, sheet, stamps = sam.contents(file, source)
    station = metadata.station
    if (number := metadata.text("locationid")).isdigit():
        station = replace(station, station_id=f"nsrdb_{number}")
    timing = Timing(_zone_s(metadata, sheet, stamps, station), sam.label_of(sheet, stamps))
    draft = timeline_of(replace(sheet, rejects=[]), stamps, timing)
    if timing.label == "centre" and draft.lengths_s[0] == 3600:
        # An hourly file is the finer record sampled, not averaged.
        timing = replace(timing, label="instant")
    is_typical = mixes_years(draft)
    timeline = timeline_of(sheet, one_year_a_month(stamps) if is_typical else stamps, timing)
    if not (source.stamp or timeline.period or timeline.is_site_time):
        timeline = _by_own_sun(sheet, timeline, station)
    yield station
    origin = Origin(station.station_id, "nsrdb", "satellite", sam.MISSING, is_typical)
    channels, gauges = known_channels(sheet, sam.COLUMNS), known_gauges(sheet, sam.AIR)
    yield from read_channels(sheet, timeline, origin, channels, gauges)


def _detect(file: InputFile) -> bool:
    metadata = sam.metadata_of(file)
    return metadata is not None and metadata.is_nsrdb


FORMATS = (Format("nsrdb_psm", _detect, _read),)
