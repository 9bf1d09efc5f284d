"""`[meyers_dale]`: radiation from airport reports."""

from typing import Literal

from pydantic import Field

from sunhouse.settings.section import Positive, Section, Share


class MeyersDale(Section):
    """The Meyers-Dale model."""

    reflectance: Literal["per_layer", "once", "weighted"] = "per_layer"
    """How light reflected between ground and cloud is counted: for each layer as printed, once
    a report, or once with the cloud's albedo weighted by its cover."""
    aerosol_base: Share = 0.935
    """Aerosol transmittance at air mass 1. A site may have its own."""
    ground_albedo: tuple[Share, Share] = (0.2, 0.65)
    """Without and with snow cover."""
    snow_cover_mm: Positive = 25
    """The depth from which the ground counts as covered."""
    snow_km: Positive = 150
    """How far away snow depth may be borrowed from."""
    max_gap_hours: int = Field(default=2, ge=0)
    """The most daylight hours across which cloud is interpolated; a longer gap loses the day."""
    assumed_dew_point_c: float = 10
    """For a station that never reports one."""
    instrument_ceiling_ft: Positive = 12000
    """The highest cloud that automated stations see."""
    high_cloud_share: Share = 0.05
    """A station sees high cloud while it has some in this share of its daytime reports."""
    sky_cover_km: Positive = 100
    """How far the airport may be whose sky cover is set beside a ground station's errors."""
    calibration_days: int = Field(default=180, ge=30)
    """The fewest days with a pyranometer or satellite that give an airport, or a further era of
    its reporting, a calibration of its own."""
