"""Splits a download into requests within each service's limits, one file each."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from datetime import UTC, date, datetime, timedelta

from sunhouse.errors import UsageError
from sunhouse.flows.readers.power import HOURLY_WEATHER, PARAMETERS
from sunhouse.flows.services import nsrdb
from sunhouse.flows.shapes.stations import station_at
from sunhouse.settings.downloads import Download


@dataclass(frozen=True)
class Request:
    """It names the variables that hold keys, and never a key."""

    path: str
    """Under `inbox/downloads/`. It stays the same as the period fills up."""
    url: str
    last_day: date
    settles_in_days: int
    """For how long after its last day the service may still add to a period."""
    parameters: dict[str, str] = field(default_factory=dict)
    secret_parameters: dict[str, str] = field(default_factory=dict)
    secret_headers: dict[str, str] = field(default_factory=dict)
    station: str | None = None
    not_yet: str | None = None
    """A pattern for the refusal that means that the period is not yet published."""
    not_there: str | None = None
    """A pattern for the refusal that means that this address does not cover the place."""
    instead: tuple["Request", ...] = ()
    """What to ask for, in turn, after either refusal."""


BASE_URLS = {
    "power": "https://power.larc.nasa.gov",
    "nsrdb": "https://developer.nlr.gov",
    "cimis": "https://et.water.ca.gov",
    "surfrad": "https://gml.noaa.gov",
    "solrad": "https://gml.noaa.gov",
    "ghcnh": "https://www.ncei.noaa.gov",
    "ghcnd": "https://www.ncei.noaa.gov",
}
_SURFRAD_FOLDERS = {
    "bon": "Bondville_IL",
    "dra": "Desert_Rock_NV",
    "fpk": "Fort_Peck_MT",
    "gwn": "Goodwin_Creek_MS",
    "psu": "Penn_State_PA",
    "sxf": "Sioux_Falls_SD",
    "tbl": "Boulder_CO",
}
_CIMIS_ZONE = timedelta(hours=-8)
_Requests = Callable[[Download, str, date, date], Iterator[Request]]


def _periods(start: date, end: date, n_months: int) -> Iterator[tuple[date, date]]:
    """Runs of days, cut where the calendar's runs of `n_months` are."""
    while start <= end:
        year, month = divmod(((start.year * 12 + start.month - 1) // n_months + 1) * n_months, 12)
        following = date(year, month + 1, 1)
        yield start, min(following - timedelta(1), end)
        start = following


def _place(download: Download) -> str:
    return station_at(download.latitude or 0, download.longitude or 0)


def _power(download: Download, base: str, start: date, end: date) -> Iterator[Request]:
    resolution = download.resolution or "daily"
    if resolution == "hourly" and start.year < 2001:
        raise UsageError("POWER's hourly data begins in 2001. Start later, or ask for daily.")
    names = [*PARAMETERS, *HOURLY_WEATHER * (resolution == "hourly")]
    pattern = "%Y" if resolution == "monthly" else "%Y%m%d"
    for first, last in _periods(start, end, 12 if resolution == "hourly" else 120):
        parameters = {
            "parameters": ",".join(name for name in names if name != "PRECTOT"),
            "community": "RE",
            "latitude": str(download.latitude),
            "longitude": str(download.longitude),
            "start": first.strftime(pattern),
            "end": last.strftime(pattern),
            "format": "CSV",
            # Days are local ones everywhere else in the warehouse.
            "time-standard": "UTC" if resolution == "hourly" else "LST",
        }
        path = f"power/{_place(download)}_{resolution}_{first}.csv"
        # Its latest months are provisional, even where they are whole.
        request = Request(path, f"{base}/api/temporal/{resolution}/point", last, 120, parameters)
        if resolution == "monthly" and last.year == last_published(download).year:
            # Early in a year, the one before is refused too.
            earlier = replace(
                request,
                last_day=date(last.year - 1, 12, 31),
                parameters=parameters | {"end": str(last.year - 1)},
            )
            instead = (earlier,) if first.year < last.year else ()
            request = replace(request, not_yet=r"^422.*(year|date|range|\bend\b)", instead=instead)
        yield request


def _nsrdb(download: Download, base: str, start: date, end: date) -> Iterator[Request]:
    for year in range(start.year, end.year + 1):
        choices = []
        for dataset in nsrdb.datasets_for(download, year):
            minutes = "60" if download.resolution == "hourly" or dataset.is_hourly else "30"
            parameters = {
                "wkt": f"POINT({download.longitude} {download.latitude})",
                "names": str(year),
                "interval": minutes,
                "utc": "false",
                "leap_day": "true",
            }
            is_sure = year <= dataset.last_year and year < last_published(download).year
            choices.append(
                Request(
                    f"nsrdb/{_place(download)}_{minutes}min_{year}.csv",
                    f"{base}/api/nsrdb/v2/solar/{dataset.name}-download.csv",
                    date(year, 12, 31),
                    0,
                    parameters,
                    secret_parameters={"api_key": "NSRDB_API_KEY", "email": "NSRDB_EMAIL"},
                    not_yet=None if is_sure else nsrdb.NOT_YET,
                    not_there=nsrdb.NOT_THERE,
                )
            )
        if choices:
            yield replace(choices[0], instead=tuple(choices[1:]))


def _cimis(download: Download, base: str, start: date, end: date) -> Iterator[Request]:
    for station in download.stations:
        for first, last in _periods(start, end, 2):  # At most 1,488 records, of the 1,750 allowed.
            parameters = {
                "stationNbrs": station,
                "startDate": str(first),
                "endDate": str(last),
                "isHourly": "true",
                "unitOfMeasure": "M",
                "dataItems": "hly-sol-rad",
            }
            yield Request(
                f"cimis/{station}_{first}.json",
                f"{base}/StationWeb/GetDataByStationNumber",
                last,
                7,
                parameters,
                secret_headers={"Ocp-Apim-Subscription-Key": "CIMIS_API_KEY"},
                station=station,
            )


def _noaa_days(download: Download, base: str, start: date, end: date) -> Iterator[Request]:
    for code in map(str.lower, download.stations):
        folder = _SURFRAD_FOLDERS.get(code) if download.service == "surfrad" else code
        if folder is None:
            raise UsageError(f'SURFRAD has no station "{code}". Use {", ".join(_SURFRAD_FOLDERS)}.')
        for day in (start + timedelta(n) for n in range((end - start).days + 1)):
            name = f"{day.year}/{code}{day:%y%j}.dat"
            url = f"{base}/aftp/data/radiation/{download.service}/{folder}/{name}"
            yield Request(f"{download.service}/{code}/{name}", url, day, 7, station=code)


def _ghcnh(download: Download, base: str, start: date, end: date) -> Iterator[Request]:
    folder = f"{base}/oa/global-historical-climatology-network/hourly/access/by-year"
    for station in map(str.upper, download.stations):
        for year in range(start.year, end.year + 1):
            name = f"GHCNh_{station}_{year}.psv"
            url = f"{folder}/{year}/psv/{name}"
            yield Request(f"ghcnh/{name}", url, date(year, 12, 31), 14, station=station)


def _ghcnd(download: Download, base: str, start: date, end: date) -> Iterator[Request]:
    for station in map(str.upper, download.stations):
        url = f"{base}/pub/data/ghcn/daily/by_station/{station}.csv.gz"
        yield Request(f"ghcnd/{station}.csv.gz", url, end, 14, station=station)


_SERVICES: dict[str, _Requests] = {
    "power": _power,
    "nsrdb": _nsrdb,
    "cimis": _cimis,
    "surfrad": _noaa_days,
    "solrad": _noaa_days,
    "ghcnh": _ghcnh,
    "ghcnd": _ghcnd,
}


def now() -> datetime:
    return datetime.now(UTC)


def last_published(download: Download) -> date:
    """The last day that the service may be asked for, by its own clock and not this machine's."""
    if download.service == "cimis":
        return (now() + _CIMIS_ZONE).date()
    if download.service == "nsrdb" or download.resolution == "monthly":
        return date(now().year - 1, 12, 31)
    return now().date() - timedelta(download.service in ("power", "surfrad", "solrad"))


def requests_of(download: Download) -> list[Request]:
    base, last = (
        (download.base_url or BASE_URLS[download.service]).rstrip("/"),
        last_published(download),
    )
    end = min(download.end or last, last)
    start = end if download.service == "ghcnd" else download.start or end
    return list(_SERVICES[download.service](download, base, start, end)) if start <= end else []


def unasked(download: Download) -> list[str]:
    """What the download wants that the service cannot have, in words."""
    last, start, notes = last_published(download), download.start, []
    is_yearly = download.service == "nsrdb" or download.resolution == "monthly"
    if download.service == "nsrdb" and start:
        years = range(start.year, min(download.end or last, last).year + 1)
        if lacking := [str(year) for year in years if not nsrdb.datasets_for(download, year)]:
            finer = " every 30 minutes" * (download.resolution == "30min")
            notes.append(f"nsrdb has no data{finer} for that place in {', '.join(lacking)}.")
    wanted = download.end or max(start or last, now().date() if is_yearly else last)
    if wanted > last:
        notes.append(f"{download.service} has not yet published what follows {last}.")
    return notes
