"""`[sites.<id>]`: where a site is, and which of its readings to distrust or to put right."""

from contextlib import suppress
from datetime import date, datetime, time
from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import BeforeValidator, Field, Strict, field_validator, model_validator

from sunhouse.seeds import seed_rows
from sunhouse.settings.clock import TimeOfDay
from sunhouse.settings.equipment import Instrument, Plane
from sunhouse.settings.section import Name, Positive, Section
from sunhouse.settings.sources import OrOfAPlane, Variable

Component = Literal["ghi", "dni", "dhi"]
Day = date
if TYPE_CHECKING:
    FaultCode = str
else:
    FaultCode = Literal[tuple(row["code"] for row in seed_rows("fault_kinds"))]


class _Dated(Section):
    first_date: date | None = Field(default=None, alias="from")
    """First local date."""
    last_date: date | None = Field(default=None, alias="to")
    """Last local date, included."""

    @model_validator(mode="after")
    def _dates_in_order(self) -> Self:
        if self.first_date and self.last_date and self.first_date > self.last_date:
            raise ValueError('"from" is after "to"')
        return self


def _moment(given: object) -> object:
    """Text is a date if it has no time of day, so that midnight is not taken for a whole day."""
    if isinstance(given, date):
        return given
    if isinstance(given, time):
        raise ValueError("give the date too. For the same hours of every day, use before and after")
    with suppress(ValueError):
        if isinstance(given, str):
            return date.fromisoformat(given) if len(given) <= 10 else datetime.fromisoformat(given)
    raise ValueError(
        f"give a date, or a time as in 2020-06-01T09:30:00. A day is 2020-06-01, not {given!r}"
    )


Moment = Annotated[
    Annotated[datetime, Strict()] | Annotated[date, Strict()], BeforeValidator(_moment)
]
Variables = Annotated[list[Annotated[Variable, *OrOfAPlane]], Field(min_length=1)]


class Exclusion(Section):
    """Ground readings that meet every condition given here fail the `exclusion` test."""

    first_date: Moment | None = Field(default=None, alias="from")
    """First local date, or a time such as 2023-08-10T09:30:00. A time is in local standard time,
    unless it has an offset."""
    last_date: Moment | None = Field(default=None, alias="to")
    """Last local date, included; or the time at which the exclusion ends. A reading whose interval
    reaches into the period is excluded."""
    months: list[Annotated[int, Field(ge=1, le=12)]] | None = None
    """Calendar months, 1-12."""
    before: TimeOfDay | None = None
    """Local standard time, such as 9 or "9:30". With a later `after`, both ends of the day go."""
    after: TimeOfDay | None = None
    """Local standard time, such as 16 or "16:30"."""
    product: Name | None = None
    """One product, of any kind. Without it, every ground product."""
    variables: Variables | None = None
    """The variables to exclude. Without it, all of them."""
    reason: str = "excluded"
    """Free text, which the table `exclusions` and the report show."""

    @model_validator(mode="after")
    def _times_in_order(self) -> Self:
        if self.first_date is None or self.last_date is None:
            return self
        first, last = (
            end if isinstance(end, datetime) else datetime.combine(end, clock)
            for end, clock in ((self.first_date, time.min), (self.last_date, time.max))
        )
        if (first.tzinfo is None) != (last.tzinfo is None):
            raise ValueError('give both "from" and "to" as times with an offset, or neither')
        if first >= last:
            raise ValueError('"from" is after "to"' if first > last else '"from" equals "to"')
        return self


class Dismissal(_Dated):
    """A fault of this kind that reaches into these dates stays in `faults`, but has no effect."""

    fault: FaultCode
    """Its `code` in the table `faults`."""
    product: Name | None = None
    """One product. Without it, every product at the site."""
    variable: Name | None = None
    """One variable. Without it, every variable."""
    reason: str = "dismissed"
    """Free text."""


class Break(Section):
    """A date on which a series' level may have changed. Its references say by how much."""

    product: Name
    """The product."""
    date: Day
    """The first day at the new level."""
    variable: Annotated[Variable, *OrOfAPlane] = "ghi"
    """The variable."""
    reason: str = "declared"
    """Free text, which the table `breaks` and the report show."""


class Adjustment(_Dated):
    """Puts a product's readings right before QC. Dates are as stamped, before any shift."""

    product: Name
    """The product."""
    variables: Variables | None = None
    """The variables to change, as named after any swap. Without it, all of them."""
    multiply: Positive | None = None
    """A factor for the values, such as 3.6."""
    daylight_means: bool = False
    """Daily or monthly values are means from sunrise to sunset, not over 24 hours."""
    shift_minutes: int | None = Field(default=None, ge=-1440, le=1440)
    """Added to the stamps of samples finer than a day."""
    swap: tuple[Component, Component] | None = None
    """Two variables that hold each other's values, such as ["ghi", "dhi"]."""
    beam_on_horizontal: bool = False
    """What is listed as DNI is the beam on level ground. Samples finer than a day are converted."""

    @model_validator(mode="after")
    def _changes_something(self) -> Self:
        changes = ("multiply", "daylight_means", "shift_minutes", "beam_on_horizontal", "swap")
        if not any(getattr(self, name) for name in changes):
            raise ValueError(f"give one of {', '.join(changes[:-1])} and swap")
        if self.swap and (self.swap[0] == self.swap[1] or self.variables):
            raise ValueError("swap takes two different variables, in a rule without variables")
        return self


class Site(Section):
    """Adds to, or overrides, what files say about a site."""

    heading = "[sites.<id>]"

    name: str | None = None
    """A name for people."""
    notes: str | None = None
    """The analyst's notes, which open the site's page. A blank line starts a new paragraph."""
    latitude: float | None = Field(default=None, ge=-90, le=90)
    """Degrees north."""
    longitude: float | None = Field(default=None, ge=-180, le=360)
    """Degrees east, either -180 to 180 or 0 to 360."""
    elevation_m: float | None = Field(default=None, ge=-500, le=9000)
    """Height above sea level. Sea level is assumed without it."""
    utc_offset_h: float | None = Field(default=None, ge=-12, le=14)
    """Local standard time, which defines days and clock hours. Else round(longitude / 15)."""
    coast_km: float | None = Field(default=None, ge=0)
    """Distance to the sea. Else measured on the GSHHG coastline."""
    surface: str | None = None
    """Surface type, such as "desert"; `validation_rollups` groups by it."""
    aerosol_base: float | None = Field(default=None, gt=0, le=1)
    """This site's aerosol transmittance at air mass 1, for the Meyers-Dale model."""
    best_estimate: Name | None = None
    """The product to use here, for every variable that it has. Else `best_estimates` chooses."""
    reference: Name | None = None
    """The ground product that judges and trains the estimates here, and comes first in `station`.
    Else that is `station`, where the site has several sensors."""
    instruments: list[Instrument] = []
    """The site's log book of sensors."""
    planes: list[Plane] = []
    """Fixed or tracking planes, each of which gets the variable `gti_<name>`."""
    instrument_ghi_pct: float | None = Field(default=None, gt=0, le=50)
    """The standard uncertainty of this site's pyranometer. Else `[assessment]` gives it."""
    instrument_dni_pct: float | None = Field(default=None, gt=0, le=50)
    """The same for its DNI."""
    shaded: bool | None = None
    """A shaded station stays out of pooled fits and roll-ups. Without this key, a station is shaded
    if a rule in `exclude` recurs by month or by time of day, and its reason contains "shad"."""
    sunshine_from_radiation: bool | None = None
    """Whether the sunshine duration is worked out from the pyranometer, and so cannot judge it.
    Without this key, only that of the product `knmi` is."""
    breaks: list[Break] = []
    """Changes of instrument or place that you know of."""
    dismiss: list[Dismissal] = []
    """Faults that you have looked at, and hold to be no faults."""
    exclude: list[Exclusion] = []
    """Rules for readings to leave out."""
    adjust: list[Adjustment] = []
    """Rules that put readings right: their unit, clock or columns."""

    @field_validator("latitude", mode="before")
    @classmethod
    def _not_a_longitude(cls, degrees: object) -> object:
        if isinstance(degrees, int | float) and 90 < abs(degrees) <= 360:
            raise ValueError(f"{degrees} is beyond the pole. Are latitude and longitude swapped?")
        return degrees

    @field_validator("planes")
    @classmethod
    def _one_of_each_name(cls, planes: list[Plane]) -> list[Plane]:
        names = [plane.name for plane in planes]
        if twice := [name for name in names if names.count(name) > 1]:
            raise ValueError(f'two planes are named "{twice[0]}"')
        return planes

    @field_validator("instruments")
    @classmethod
    def _one_at_a_time(cls, instruments: list[Instrument]) -> list[Instrument]:
        places = [(own.product, own.variable, own.first_date) for own in instruments]
        if twice := [place for place in places if places.count(place) > 1]:
            raise ValueError(
                f'two instruments measure {twice[0][1]} for "{twice[0][0]}" at once. '
                'Give the later one a "from" date'
            )
        return instruments

    @field_validator("utc_offset_h")
    @classmethod
    def _whole_quarter_hours(cls, hours: float | None) -> float | None:
        if hours is not None and hours % 0.25:
            raise ValueError("give hours in quarters, such as 5.5 for UTC+05:30")
        return hours
