"""`[[sources]]`: how to read files that do not say everything about themselves."""

import re
from collections.abc import Callable
from datetime import UTC, datetime
from typing import TYPE_CHECKING, Annotated, Literal, Self, get_args

from pydantic import Field, PlainSerializer, WrapValidator, field_validator, model_validator

from sunhouse.seeds import seed_rows
from sunhouse.settings.mistakes import BACKSLASH
from sunhouse.settings.quantities import (
    AIR_UNITS,
    DURATION_UNITS,
    MM_PER,
    parse_air_unit,
    parse_duration,
    parse_interval,
    parse_offset,
    parse_unit,
    parse_zone,
)
from sunhouse.settings.section import Name, Product, Section

PLANE_NAME = "[a-z0-9_]+"
VARIABLES = tuple(row["variable"] for row in seed_rows("variables"))


def plane_of(variable: object) -> str | None:
    """The plane that a variable such as "gti_array" is measured in."""
    found = re.fullmatch(f"gti_({PLANE_NAME})", variable) if isinstance(variable, str) else None
    return found[1] if found else None


def is_variable(name: str) -> bool:
    """Whether a series of irradiance can have this name for its variable."""
    return bool(plane_of(name)) or (name in VARIABLES and "<" not in name)


def _or_of_a_plane(name: object, check: Callable[[object], object]) -> object:
    if name == "gti_<plane>":
        raise ValueError('put the name of one of the site\'s planes after "gti_"')
    return name if plane_of(name) else check(name)


OrOfAPlane = WrapValidator(_or_of_a_plane), PlainSerializer(str)
Kind = Literal["ground", "satellite", "model"]
if TYPE_CHECKING:
    Variable = str
else:
    Variable = Literal[VARIABLES]
WeatherVariable = Literal["precipitation", "snow_depth"]
AirVariable = Literal[
    "temperature", "dew_point", "relative_humidity", "pressure", "wind_speed", "wind_direction",
    "albedo",
]  # fmt: skip
Label = Literal["start", "centre", "end", "instant"]
GridVariable = Literal["toa", "zenith", "clear_pixels", "cloudy_pixels"]


class Series(Section):
    """One column of a table, or one variable of a grid."""

    column: Name
    """The column's or variable's name in the file."""
    product: Product | None = None
    """The product's name in the warehouse."""
    kind: Kind | None = None
    """Estimates (satellite, model) are validated against ground series."""
    variable: Annotated[Variable | WeatherVariable | AirVariable | GridVariable, *OrOfAPlane] = (
        "ghi"
    )
    """What is measured. Pressure is the station's, not that at sea level."""
    unit: str | None = None
    """The values' unit. Without it, the file's own, or W/m2 for irradiance. Irradiance may be in
    W/m2 or kW/m2, and its total over a row in Wh/m2, kWh/m2, J/m2, MJ/m2 or Ly."""
    running_total: bool | None = None
    """Whether the values add up until the counter restarts. Judged from them when omitted."""
    flag_column: Name | None = None
    """The column with the provider's quality flags."""
    bad_flags: list[str | int] = []
    """The flags that fail a value."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.variable == "sunshine":
            if self.unit and not parse_duration(self.unit):
                raise ValueError(f'unknown unit "{self.unit}" for sunshine. Use {DURATION_UNITS}')
            if self.running_total:
                raise ValueError("sunshine cannot be a running total. Give each row's own duration")
        elif self.unit and is_variable(self.variable) and not parse_unit(self.unit):
            raise ValueError(
                f'unknown unit "{self.unit}". Use W/m2 or kW/m2, or per interval Wh/m2, kWh/m2, '
                "J/m2, MJ/m2 or Ly"
            )
        if self.unit and self.variable in get_args(WeatherVariable) and self.unit not in MM_PER:
            raise ValueError(f'unknown unit "{self.unit}" for {self.variable}. Use mm, cm or in')
        units = AIR_UNITS.get(self.variable)
        if self.unit and units and not parse_air_unit(self.variable, self.unit):
            raise ValueError(f'unknown unit "{self.unit}" for {self.variable}. Use {units}')
        if self.bad_flags and not self.flag_column:
            raise ValueError("bad_flags needs flag_column")
        return self


class Source(Section):
    """Applies to the files that match `files`. A file is read once for each entry it matches."""

    files: Name
    """A glob under `inbox/`. `*` stays within a folder; `**/` crosses any number."""
    site: Name | None = None
    """The site that the data belongs to. A grid has none."""
    site_column: Name | None = None
    """The column of each row's station. A site's id is its value, after `site` and "_" if set."""
    format: str | None = None
    """Detected from content when omitted. "stations" is your own list of stations."""
    product: Product | None = None
    """Renames a native file's product."""
    time: Name | list[str] | None = None
    """The time column, or several, such as ["date", "time"]. [""] is a column with no name."""
    time_format: str | None = None
    """A strftime pattern, for dates that are ambiguous."""
    time_zone: str | None = None
    """"UTC", "-06:00", "America/Chicago" or "site". Not needed if stamps carry an offset."""
    stamp: Label | None = None
    """Which moment of its interval a stamp names. It is never guessed."""
    interval: str | None = None
    """How long each value lasts: "15min", "1h", "1d", "1mo" and so on. Inferred when omitted."""
    missing: list[float | str] = []
    """Numbers or strings that stand for no value."""
    decimal: Literal[".", ","] | None = None
    """The decimal mark, for a file whose numbers all look like "1,234"."""
    encoding: str | None = None
    """A code page such as "cp1251", for text that is neither Unicode nor Western European."""
    year: int | None = Field(default=None, ge=1800, le=2200)
    """The year, for METAR text, which has none."""
    month: int | None = Field(default=None, ge=1, le=12)
    """The month, for METAR text."""
    series: list[Series] = []
    """The columns to load."""

    @field_validator("files")
    @classmethod
    def _no_escape(cls, files: str) -> str:
        """In "raw\\table.csv", TOML finds a tab."""
        if any(character < " " for character in files):
            raise ValueError(BACKSLASH)
        return files

    @field_validator("time_zone")
    @classmethod
    def _known_zone(cls, zone: str | None) -> str | None:
        if zone is not None:
            parse_zone(zone)
        return zone

    @field_validator("interval")
    @classmethod
    def _known_interval(cls, interval: str | None) -> str | None:
        if interval is not None:
            parse_interval(interval)
        return interval

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, encoding: str | None) -> str | None:
        try:
            b"text".decode(encoding or "utf-8", errors="replace")
        except (LookupError, ValueError):
            raise ValueError(f'unknown encoding "{encoding}"') from None
        return encoding

    @field_validator("time_format")
    @classmethod
    def _usable_pattern(cls, pattern: str | None) -> str | None:
        if pattern is None:
            return None
        try:
            year = datetime.strptime(
                datetime(2001, 2, 3, tzinfo=UTC).strftime(pattern), pattern
            ).year
        except (ValueError, re.error):
            year = None
        if year != 2001:
            raise ValueError(f'"{pattern}" is no pattern for a date, such as "%d/%m/%Y %H:%M"')
        return pattern

    @model_validator(mode="after")
    def _describes_stations(self) -> Self:
        if self.format != "stations":
            if self.site_column and not (self.time and self.format in (None, "table")):
                raise ValueError(
                    "site_column is for a table, which needs time and series, or for a list of "
                    'stations, which needs format = "stations"'
                )
        elif not self.site_column:
            raise ValueError("a list of stations needs site_column, the column of their ids")
        elif self.time or self.series:
            raise ValueError("a list of stations has no time or series. Give a table its own entry")
        elif self.time_zone and parse_offset(self.time_zone) is None:
            raise ValueError('the time_zone of a list of stations is an offset, such as "+01:00"')
        return self

    @model_validator(mode="after")
    def _describes_a_table(self) -> Self:
        if self.format == "table" and not (self.time and self.series):
            raise ValueError("a table needs time and series. `sunhouse inspect FILE` proposes both")
        named = [(s.product or self.product, s.variable) for s in self.series]
        if self.time and (twice := [name for name in named if named.count(name) > 1]):
            raise ValueError(
                f"two columns would both be {twice[0][1]} of one product. "
                "Give them different products or variables"
            )
        return self
