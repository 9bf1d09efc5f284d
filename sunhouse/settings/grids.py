"""`[grid]` and `[resource]`: gridded data and resource statistics."""

from pydantic import Field

from sunhouse.settings.section import Positive, Section, Share, Zenith


class Grid(Section):
    """Filtering, filling and aggregating grids."""

    max_zenith_deg: Zenith = 78
    """Values with the sun lower than this are dropped, and estimated from the nearest hour."""
    clearness: tuple[float, float] = (0.005, 1.0)
    """The lowest and highest flux, as a share of the top of the atmosphere."""
    slack_w_m2: Positive = 20
    """What a flux may exceed its upper limit by."""
    pixel_clearness: tuple[float, float] = (0.25, 0.88)
    """The lowest clearness of a cell with only clear pixels, and the highest with only cloudy."""
    image_cells: int = Field(default=10, ge=1)
    """The fewest sunlit cells in an image, capped at the grid's size."""
    image_share: Share = 0.2
    """The share of its sunlit cells that an image needs to have good."""
    day_images: int = Field(default=3, ge=1)
    """The fewest good images in a day."""
    fill_rounds: int = Field(default=5, ge=0, le=5)
    """Rounds of filling in space and then in time."""
    day_hours: int = Field(default=3, ge=1)
    """The fewest hours in a cell's day."""
    month_days: int = Field(default=3, ge=1)
    """The fewest days in a cell's month."""
    utc_offset_h: int | None = Field(default=None, ge=-12, le=14)
    """One local time for every cell. Else round(longitude / 15)."""


class Resource(Section):
    """Resource statistics."""

    min_years: int = Field(default=3, ge=1)
    """The fewest years in a multi-year month, and behind P50, P90 and P99."""
    albedo: Share = 0.2
    """The ground's, for tilted surfaces."""
    cloud_classes: tuple[Share, Share] = (0.1, 0.7)
    """The cloud amounts that part clear, broken and overcast skies."""
