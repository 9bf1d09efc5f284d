"""`[assessment]`: which series to use, and how uncertain its long-term mean is."""

from pydantic import Field

from sunhouse.settings.section import Section


class Assessment(Section):
    """Best estimates and their uncertainty. `[resource] min_years` is the shortest record."""

    ground_years: int = Field(default=10, ge=1)
    """A sound ground record with this many whole years outranks an estimate of any length."""
    instrument_ghi_pct: float = Field(default=2, gt=0, le=50)
    """The standard uncertainty of a pyranometer's long-term mean. A site may have its own."""
    instrument_dni_pct: float = Field(default=1.5, gt=0, le=50)
    """The same for DNI."""
