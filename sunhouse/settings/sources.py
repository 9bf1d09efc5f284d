"""`[[sources]]`: how to read files that do not say everything about themselves."""

from typing import Literal

from pydantic import Field

from sunhouse.settings.section import Name, Product, Section

Kind = Literal["ground", "satellite", "model"]
Variable = Literal["ghi", "dni", "dhi", "lwd", "ghi_clear", "lwd_clear"]
WeatherVariable = Literal["precipitation", "snow_depth"]
GridVariable = Literal["toa", "zenith", "clear_pixels", "cloudy_pixels"]


class Series(Section):
    """One column of a table, or one variable of a grid."""

    column: Name
    """The column's or variable's name in the file."""
    product: Product | None = None
    """The product's name in the warehouse."""
    kind: Kind | None = None
    """Estimates (satellite, model) are validated against ground series."""
    variable: Variable | WeatherVariable | GridVariable = "ghi"
    """What is measured."""
    unit: str | None = None
    """The values' unit. Else the file's own, or W/m2."""
    flag_column: Name | None = None
    """The column with the provider's quality flags."""
    bad_flags: list[str | int] = []
    """The flags that fail a value."""


class Source(Section):
    """Applies to the files that match `files`. A file is read once for each entry it matches."""

    files: Name
    """A glob under `inbox/`. `*` stays within a folder; `**/` crosses any number."""
    site: Name | None = None
    """The site that the data belongs to. A grid has none."""
    format: str | None = None
    """Detected from content when omitted."""
    product: Product | None = None
    """Renames a native file's product."""
    time: Name | list[Name] | None = None
    """The time column, or several, such as ["date", "time"]."""
    time_format: str | None = None
    """A strftime pattern, for dates that are ambiguous."""
    time_zone: str | None = None
    """"UTC", "-06:00", "America/Chicago" or "site". Not needed if stamps carry an offset."""
    stamp: Literal["start", "centre", "end", "instant"] | None = None
    """Which moment of its interval a stamp names. It is never guessed."""
    interval: str | None = None
    """"15min", "1h", "1d", "1mo" and so on. Inferred when omitted."""
    missing: list[float | str] = []
    """Numbers or strings that stand for no value."""
    year: int | None = Field(None, ge=1800, le=2200)
    """The year, for METAR text, which has none."""
    month: int | None = Field(None, ge=1, le=12)
    """The month, for METAR text."""
    series: list[Series] = []
    """The columns to load."""
