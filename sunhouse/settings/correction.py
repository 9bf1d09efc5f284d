"""`[correction]`: correcting a satellite with ground data."""

from typing import Literal

from pydantic import Field

from sunhouse.settings.section import Positive, Section, Share


class Correction(Section):
    """Which correction is fitted and applied."""

    fit: bool = True
    """False validates without fitting anything: no correction, fusion or calibration."""
    method: Literal[
        "auto",
        "none",
        "ratio",
        "linear",
        "quantile",
        "polynomial",
        "context",
        "pooled",
        "published",
    ] = "auto"
    """How GHI is corrected. `auto` is `ratio`, or `context` if it wins. `pooled` and `published`
    need no station."""
    min_hours: int = Field(default=300, ge=30)
    """The fewest usable pairs of hours for a fit."""
    min_days: int = Field(default=60, ge=10)
    """The fewest usable pairs of days, where there are no hours."""
    noise_errors: Positive = 2
    """By how many standard errors, taken across months, a method must beat `none`."""
    min_gain: float = Field(default=0.01, ge=0, lt=1)
    """The share of the held-out RMSE of `ratio`, the level alone, that it must also save."""
    ksi_slack_w_m2: float = Field(default=2, ge=0)
    """By how much a method's held-out KSI may exceed the raw estimate's."""
    drift_share: Share = 0.1
    """A station is faulty if the envelope test or a wrong clock affects more of its record."""
    polynomial_threshold: float = 0.2
    """The polynomial corrects only where its relative bias exceeds this."""
    ridge: Positive = 150
    """The `context` fit's pull towards no correction, worth this many hours of data."""
