"""Splits a download into requests within each service's limits, one file each."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import date, timedelta

from sunhouse.errors import UsageError
from sunhouse.flows.readers.power import PARAMETERS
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
    pattern = "%Y" if resolution == "monthly" else "%Y%m%d"
    for first, last in _periods(start, end, 12 if resolution == "hourly" else 120):
        parameters = {
            "parameters": ",".join(name for name in PARAMETERS if name != "PRECTOT"),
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
        yield Request(path, f"{base}/api/temporal/{resolution}/point", last, 120, parameters)


def _nsrdb(download: Download, base: str, start: date, end: date) -> Iterator[Request]:
    minutes = "60" if download.resolution == "hourly" else "30"
    for year in range(start.year, min(end.year + 1, date.today().year)):  # It has whole years only.
        parameters = {
            "wkt": f"POINT({download.longitude} {download.latitude})",
            "names": str(year),
            "interval": minutes,
            "utc": "false",
            "leap_day": "true",
        }
        yield Request(
            f"nsrdb/{_place(download)}_{minutes}min_{year}.csv",
            f"{base}/api/nsrdb/v2/solar/nsrdb-GOES-aggregated-v4-0-0-download.csv",
            date(year, 12, 31),
            0,
            parameters,
            secret_parameters={"api_key": "NSRDB_API_KEY", "email": "NSRDB_EMAIL"},
        )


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
            )


def _noaa_days(download: Download, base: str, start: date, end: date) -> Iterator[Request]:
    for code in map(str.lower, download.stations):
        folder = _SURFRAD_FOLDERS.get(code) if download.service == "surfrad" else code
        if folder is None:
            raise UsageError(f'SURFRAD has no station "{code}". Use {", ".join(_SURFRAD_FOLDERS)}.')
        for day in (start + timedelta(n) for n in range((end - start).days + 1)):
            name = f"{day.year}/{code}{day:%y%j}.dat"
            url = f"{base}/aftp/data/radiation/{download.service}/{folder}/{name}"
            yield Request(f"{download.service}/{code}/{name}", url, day, 7)


def _ghcnh(download: Download, base: str, start: date, end: date) -> Iterator[Request]:
    folder = f"{base}/oa/global-historical-climatology-network/hourly/access/by-year"
    for station in map(str.upper, download.stations):
        for year in range(start.year, end.year + 1):
            name = f"GHCNh_{station}_{year}.psv"
            yield Request(f"ghcnh/{name}", f"{folder}/{year}/psv/{name}", date(year, 12, 31), 14)


def _ghcnd(download: Download, base: str, start: date, end: date) -> Iterator[Request]:
    for name in (f"{station.upper()}.csv.gz" for station in download.stations):
        yield Request(f"ghcnd/{name}", f"{base}/pub/data/ghcn/daily/by_station/{name}", end, 14)


_SERVICES: dict[str, _Requests] = {
    "power": _power,
    "nsrdb": _nsrdb,
    "cimis": _cimis,
    "surfrad": _noaa_days,
    "solrad": _noaa_days,
    "ghcnh": _ghcnh,
    "ghcnd": _ghcnd,
}


def requests_of(download: Download) -> list[Request]:
    base, today = (download.base_url or BASE_URLS[download.service]).rstrip("/"), date.today()
    end = min(download.end or today, today)
    return list(_SERVICES[download.service](download, base, download.start or end, end))
