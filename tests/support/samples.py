"""A small file in each format, written for these tests, with what it should give."""

import json

from support import providers
from support.lab.airports import record
from support.providers import HOURS
from support.providers import rows as _rows

METAR = "KSIM 011853Z 27010KT 2 1/2SM -RA BR SCT008 OVC040 12/M03 A2992"


def keys_for(name):
    """The settings that some formats need."""
    return {"site": "here", "year": 2020, "month": 6} | (
        {"time_zone": "UTC"} if name == "toa5" else {}
    )


def _tmy2_row(hour):
    row = list(f" 800601{hour:02}" + "0" * 133)
    for column, text in {
        18: f"{10 * hour:04}A",
        60: "08",
        64: "04",
        74: "0100",
        85: "0990",
        107: "77777",
    }.items():
        row[column - 1 : column - 1 + len(text)] = text
    return "".join(row) + "\n"


_POWER = (
    "-BEGIN HEADER-\nNASA/POWER Hourly Data\nDates: 06/01/2020 through 06/01/2020{}\n"
    "Location: Latitude 40 Longitude -88\nALLSKY_SFC_SW_DWN Irradiance (Wh/m^2)\n-END HEADER-\n"
)
_CIMIS_RECORDS = [
    {
        "Station": "6",
        "Date": "2020-06-01",
        "Hour": f"{h:02}00",
        "HlySolRad": {"Value": str(10 * h), "Qc": " ", "Unit": "(W/m2)"},
    }
    for h in HOURS
]
_POWER_JSON = {
    "geometry": {"coordinates": [-88, 40, 200]},
    "properties": {
        "parameter": {"ALLSKY_SFC_SW_DWN": {"202006": 2.16, "202007": 2.4, "202013": 9}}
    },
    "header": {"fill_value": -999},
    "parameters": {"ALLSKY_SFC_SW_DWN": {"units": "kW-hr/m^2/day"}},
}
_CAMS = (
    "# Latitude (positive North): 40\n# Longitude (positive East): 8\n"
    "# Time reference: Universal time (UT)\n"
    "# Summarization (integration) period: 0 year 0 month 0 day 0 h 1 min 0 s\n"
    "# Observation period;TOA;GHI\n"
)
_PSM = (
    "Source,Location ID,Latitude,Longitude,Time Zone,Elevation,Local Time Zone\n"
    "NSRDB,7,40,-88,0,200,-6\nYear,Month,Day,Hour,Minute,DHI,GHI\n"
)

# By name: the format, the text, the first sample's start as stored, and its value in W/m2.
IRRADIANCE = {
    "cimis_web": (
        "cimis",
        _rows(
            "6,Davis,6/1/2020,{h:02}00,153,{v}, ",
            "Stn Id,Stn Name,Date,Hour (PST),Jul,Sol Rad (W/sq.m),qc\n",
        ),
        "2020-06-01 16:00",
        90,
    ),
    "cimis_langleys": (
        "cimis",
        _rows("6,6/1/2020,{h:02}00,{v}, ", "Stn Id,Date,Hour (PST),Sol Rad (Ly/day),qc\n"),
        "2020-06-01 16:00",
        90 * 0.48426,
    ),
    "cimis_ftp": (
        "cimis",
        _rows("6,6/1/2020,{h:02}00,153,0.1, ,0, ,{v}, ,1.2, ,20, ,50, ,9.7, ,2, ,180, "),
        "2020-06-01 16:00",
        90,
    ),
    "cimis_json": (
        "cimis",
        json.dumps({"Data": {"Providers": [{"Records": _CIMIS_RECORDS}]}}),
        "2020-06-01 16:00",
        90,
    ),
    "surfrad": (
        "surfrad",
        _rows(
            " 2020 153 6 1 18 {m} 18.1 20.0 {v} 0" + " 5.0 0" * 19,
            " Plain\n 40.05 88.37 213 m version 1\n",
        ),
        "2020-06-01 18:08",
        90,
    ),
    "solrad": (
        "solrad",
        _rows(
            " 2020 153 6 1 18 {m} 18.1 20.0 {v} 0" + " -9999.9 0" * 4 + " 0.1" * 4,
            " Plain\n 40.05 -88.37 213 -6 version 1\n",
        ),
        "2020-06-01 18:08",
        90,
    ),
    "bsrn": (
        "bsrn",
        _rows(
            "  1 {m} {v} 1.0 1 1 -999 1.0 1 1\n 5 1.0 1 1 300 1.0 1 1 9.3 80.0 958",
            "*U0001\n 21 6 2020 1\n*U0004\n -1 -1 -1\n 130.000 188.000 491 06610\n*U0100\n",
        ),
        "2020-06-01 00:09",
        90,
    ),
    "pangaea": (
        "bsrn_pangaea",
        _rows(
            "2020-06-01T12:{m:02}\t{v}\t300",
            (
                "/* DATA DESCRIPTION:\nEvent(s):\tSIM * LATITUDE: 40.0 * LONGITUDE: 8.0\n*/\n"
                "Date/Time\tSWD [W/m**2]\tLWD [W/m**2]\n"
            ),
        ),
        "2020-06-01 12:09",
        90,
    ),
    "midc": (
        "midc",
        _rows("06/01/2020,12:{m:02},{v}", "DATE (MM/DD/YYYY),MST,Global CMP22 [W/m^2]\n"),
        "2020-06-01 19:08",
        90,
    ),
    "uscrn": (
        "uscrn",
        _rows("12345 20200601 {h:02}00 20200601 0300 2.4 -88.37 40.05 1 1 1 1 0 {v} 0" + " 0" * 23),
        "2020-06-01 08:00",
        90,
    ),
    "srml": (
        "srml",
        _rows("153\t12{m:02}\t{v}\t12", "94255\t2020\t1000\t0\n"),
        "2020-06-01 12:08",
        90,
    ),
    "psm_in_utc": ("nsrdb_psm", _rows("2020,6,1,{h},30,5,{v}", _PSM), "2020-06-01 09:30", 90),
    "nsrdb_station": (
        "nsrdb_station",
        _rows("2005-06-01,{h}:00,{v}", "YYYY-MM-DD,HH:MM (LST),SUNY Glo (Wh/m^2)\n"),
        "2005-06-01 08:00",
        90,
    ),
    "nsrdb_suny": (
        "nsrdb_suny",
        _rows("2005-06-01,{h}:00,1,{v}", "Date,Time,Uglo,Sglo\n"),
        "2005-06-01 08:00",
        90,
    ),
    "tmy2": (
        "tmy2",
        " 12345 PLAIN                  IL  -6 N 40 40 W  89 41   199\n"
        + "".join(map(_tmy2_row, HOURS)),
        "1980-06-01 14:00",
        90,
    ),
    "tmy3": (
        "tmy3",
        _rows(
            "06/01/1995,{h:02}:00,{v},1",
            '725300,"PLAIN",IL,-6.0,40,-88,200\n'
            "Date (MM/DD/YYYY),Time (HH:MM),GHI (W/m^2),GHI source\n",
        ),
        "1995-06-01 14:00",
        90,
    ),
    "power_solar_time": (
        "power",
        _rows("2020,6,1,{h},{v}", _POWER.format("") + "YEAR,MO,DY,HR,ALLSKY_SFC_SW_DWN\n"),
        "2020-06-01 15:00",
        90,
    ),
    "power_utc": (
        "power",
        _rows("2020,6,1,{h},{v}", _POWER.format(" in UTC") + "YEAR,MO,DY,HR,ALLSKY_SFC_SW_DWN\n"),
        "2020-06-01 09:00",
        90,
    ),
    "power_json": ("power", json.dumps(_POWER_JSON), "2020-06-01", 90),
    "cams": (
        "cams",
        _rows("2020-06-01T12:{m:02}:00.0/2020-06-01T12:30:00.0;20;1.5", _CAMS),
        "2020-06-01 12:09",
        90,
    ),
    "pvgis": (
        "pvgis",
        _rows(
            "20200601:{h:02}10,{v},20",
            (
                "Latitude (decimal degrees):\t40\nLongitude (decimal degrees):\t8\n"
                "Slope: 0 deg.\ntime,G(i),T2m\n"
            ),
        ),
        "2020-06-01 09:10",
        90,
    ),
}
IRRADIANCE |= {
    name: (format_name, text, f"2020-06-01 {start}", 90)
    for name, (format_name, text, start, _) in providers.SAMPLES.items()
}

_LCD = "STATION,DATE,REPORT_TYPE,HourlyDewPointTemperature,HourlySkyConditions\n"
_GHCNH = (
    "STATION|Station_name|DATE|dew_point_temperature|station_level_pressure|"
    "sky_cover_summation_1|sky_cover_summation_baseht_1|sky_cover_summation_2|"
    "sky_cover_summation_baseht_2\n"
)
_ISD_CSV = '"STATION","DATE","REPORT_TYPE","WND","CIG","DEW","GA1","GA2"\n'

# By name: the format, the text, and the report's time as stored. Each says SCT008 OVC040 and -3 C.
REPORTS = {
    "asos": (
        "asos",
        (
            f"12345KSIM SIM20200601125311906/01/20 12:53:31  5-MIN {METAR} 860 88 -700 000/00 "
            "RMK AO2 OVC999\n"
        ),
        "2020-06-01 12:53",
    ),
    "metar": (
        "metar",
        "776\nSAUS70 KWBC 011900\nMETAR\n"
        + METAR.replace(" OVC", "\n     OVC")
        + " TEMPO BKN002=\n",
        "2020-06-01 18:53",
    ),
    "isd": (
        "isd",
        record("2020-06-01 18:53", [("SCT", 800), ("OVC", 4000), ("CLR", None)], dew_point="-0030")
        + "\n",
        "2020-06-01 18:53",
    ),
    "isd_csv": (
        "isd_csv",
        _ISD_CSV + '"99999900001","2020-06-01T18:53:00","FM-15","","",'
        '"-0030,1","04,1,+00240,1,99,9","08,1,+01200,1,99,9"\n',
        "2020-06-01 18:53",
    ),
    "ghcnh": (
        "ghcnh",
        _GHCNH + "USW00000001|SIM|2020-06-01T18:53:00|-3.0|990|SCT:04;|244|OVC:08;|1219\n",
        "2020-06-01 18:53",
    ),
    "lcd_1": (
        "lcd",
        _LCD + "99999900001,2020-06-01T12:53:00,FM-15,26.6,SCT:04 8 OVC:08 40\n",
        "2020-06-01 12:53",
    ),
    "lcd_2": (
        "lcd",
        _LCD + "USW00000001,2020-06-01T12:53:00,FM-15,-3,SCT:04 2.44 OVC:08 12.19\n",
        "2020-06-01 12:53",
    ),
    "mesonet": (
        "mesonet",
        (
            "#DEBUG: Time Zone -> America/Chicago\n"
            "station,valid,dwpf,skyc1,skyc2,skyl1,skyl2\n"
            "SIM,2020-06-01 13:53,26.6,SCT,OVC,800,4000\n"
        ),
        "2020-06-01 18:53",
    ),
}

OTHERS = {
    "dwd_stations": ("dwd_stations", providers.DWD_PLACES),
    "isd_lite": (
        "isd_lite",
        _rows("2020 06 01 {h:02}   120   -30 10130   260    67     4 -9999 -9999"),
    ),
    "ghcnd": ("ghcnd", "USC00000001202006PRCP" + "   25  7" * 31 + "\n"),
    "ghcnd_csv": ("ghcnd_csv", _rows("USC00000001,202006{h:02},PRCP,25,,,7,")),
    "isd_stations": (
        "isd_stations",
        '"USAF","WBAN","STATION NAME","ICAO","LAT","LON","ELEV(M)","END"\n'
        '"999999","00001","SIM","KSIM","+40.0","-088.0","+200.0","20200101"\n',
    ),
    "ghcnh_stations": (
        "ghcnh_stations",
        "GHCN_ID,LATITUDE,LONGITUDE,ELEVATION,NAME,ICAO\nUSW00000001,40,-88,200,SIM,KSIM\n",
    ),
    "cimis_stations": (
        "cimis_stations",
        json.dumps(
            {
                "Stations": [
                    {
                        "StationNbr": "6",
                        "HmsLatitude": "38º32'8N / 38.5",
                        "HmsLongitude": "-121º46'35W / -121.8",
                        "Elevation": "60",
                    }
                ]
            }
        ),
    ),
}
EVERY = {name: entry[:2] for name, entry in (IRRADIANCE | REPORTS | OTHERS).items()}
