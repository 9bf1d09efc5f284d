"""`[sites.<id>]`: where a site is, and which of its readings to distrust."""

from datetime import date, time
from typing import Annotated, Self

from pydantic import Field, field_validator, model_validator

from sunhouse.settings.section import Name, Section


class Exclusion(Section):
    """Ground readings that meet every condition given here fail the `exclusion` test."""

    months: list[Annotated[int, Field(ge=1, le=12)]] | None = None
    """Calendar months, 1-12."""
    before: time | None = None
    """Local standard time, such as "11:00". With a later `after`, both ends of the day go."""
    after: time | None = None
    """Local standard time."""
    first_date: date | None = Field(default=None, alias="from")
    """First local date."""
    last_date: date | None = Field(default=None, alias="to")
    """Last local date, included."""
    product: Name | None = None
    """One product, of any kind. Without it, every ground product."""
    reason: str = "excluded"
    """Free text. A reason that contains "shad" also keeps the station out of pooled fits."""

    @model_validator(mode="after")
    def _dates_in_order(self) -> Self:
        if self.first_date and self.last_date and self.first_date > self.last_date:
            raise ValueError('"from" is after "to"')
        return self


class Site(Section):
    """Adds to, or overrides, what files say about a site."""

    name: str | None = None
    """A name for people."""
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
    exclude: list[Exclusion] = []
    """Rules for readings to leave out."""

    @field_validator("utc_offset_h")
    @classmethod
    def _whole_quarter_hours(cls, hours: float | None) -> float | None:
        if hours is not None and hours % 0.25:
            raise ValueError("give hours in quarters, such as 5.5 for UTC+05:30")
        return hours
