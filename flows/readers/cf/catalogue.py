"""The variables of well-known grids."""

import re
from dataclasses import dataclass

from sunhouse.settings.sources import Kind, Label


@dataclass(frozen=True)
class Known:
    variable: str
    product: str | None = None
    kind: Kind = "satellite"
    label: Label | None = None
    """Which moment of its interval a sub-daily stamp names."""


_SARAH = {"SIS": "ghi", "DNI": "dni", "SISC": "ghi_clear"}
_ERA5 = {"ssrd": "ghi", "ssrdc": "ghi_clear", "strd": "lwd", "strdc": "lwd_clear", "tisr": "toa"}
_MERRA2 = {"SWGDN": "ghi", "SWGDNCLR": "ghi_clear", "SWTDN": "toa"}
_CERES = {
    (
        rf"(adj_|ini_|init_)?(sfc_{band}_down_{sky}|atmos_{band}_down_{sky}_surface)(_t)?_(1h|"
        rf"3h|daily|mon)"
    ): variable
    for band, sky, variable in (
        ("sw", "all", "ghi"),
        ("sw", "clr", "ghi_clear"),
        ("lw", "all", "lwd"),
        ("lw", "clr", "lwd_clear"),
    )
}
_PRODUCTS: tuple[tuple[dict[str, str], str, Kind, Label], ...] = (
    (_SARAH, "sarah", "satellite", "instant"),
    (_ERA5, "era5", "model", "end"),
    (_MERRA2, "merra2", "model", "centre"),
    (_CERES, "ceres", "satellite", "centre"),
)
_STANDARD_NAMES = {
    "surface_downwelling_shortwave_flux_in_air": "ghi",
    "surface_diffuse_downwelling_shortwave_flux_in_air": "dhi",
    "surface_downwelling_shortwave_flux_in_air_assuming_clear_sky": "ghi_clear",
    "surface_downwelling_longwave_flux_in_air": "lwd",
    "toa_incoming_shortwave_flux": "toa",
}


def is_ecmwf(name: str) -> bool:
    """Whether the variable is one of ERA5's or ERA5-Land's totals."""
    return name.lower() in (*_ERA5, "fdir")


def known_as(name: str, standard_name: object) -> Known | None:
    for variables, product, kind, label in _PRODUCTS:
        for pattern, variable in variables.items():
            if re.fullmatch(pattern, name):
                return Known(variable, product, kind, label)
    standard = _STANDARD_NAMES.get(str(standard_name))
    return Known(standard) if standard else None
