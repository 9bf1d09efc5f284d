"""An hourly series as a weather file in the layout of NREL's System Advisor Model."""

from pathlib import Path

import duckdb
import numpy as np

from sunhouse.errors import UsageError
from sunhouse.export.csv_text import write_csv
from sunhouse.files import file_stem, written_whole
from sunhouse.udfs.sun import solar_zenith

_METADATA = (
    "Source", "Location ID", "City", "State", "Country", "Latitude", "Longitude", "Time Zone",
    "Elevation", "Local Time Zone",
)  # fmt: skip
_HOURS = """
select
    start_utc, start_local,
    max(value_w_m2) filter (variable = 'ghi') as ghi,
    max(value_w_m2) filter (variable = 'dni') as dni,
    max(value_w_m2) filter (variable = 'dhi') as dhi
from (
    -- A night hour that failed QC is still dark.
    select * replace (if(is_usable, greatest(value_w_m2, 0), 0) as value_w_m2) from hourly
    where site_id = $site and product = $product and coalesce(year(start_local) = $year, true)
        and (is_usable or toa_w_m2 = 0)
)
group by all having ghi is not null order by start_utc
"""


def export_sam(
    warehouse: duckdb.DuckDBPyConnection, site: str, product: str, year: int | None, folder: Path
) -> tuple[Path, int]:
    """The file, and how many hours within its span it lacks."""
    from pvlib.irradiance import erbs

    hours = warehouse.execute(_HOURS, {"site": site, "product": product, "year": year}).df()
    if hours.empty:
        raise UsageError(
            f'"{product}" has no hourly GHI at "{site}" then. `sunhouse status` lists the series.'
        )
    [(name, north, east, zone, height)] = warehouse.execute(
        "select name, latitude, longitude, utc_offset_h, elevation_m from sites where site_id = ?",
        [site],
    ).fetchall()
    middles = hours["start_utc"].to_numpy() + np.timedelta64(30, "m")
    zenith, ghi = solar_zenith(middles, np.array(north), np.array(east)), hours["ghi"].to_numpy()
    split = erbs(ghi, zenith, hours["start_local"].dt.day_of_year.to_numpy())
    mu = np.maximum(np.cos(np.radians(zenith)), 0)
    # With one component given, the other follows from it, so that the three agree.
    from_diffuse = np.where(zenith < 87, (ghi - hours["dhi"]) / np.maximum(mu, 0.05), split["dni"])
    dni = hours["dni"].fillna(hours.assign(dni=from_diffuse)["dni"].clip(lower=0))
    dni = np.where(dni.isna(), split["dni"], dni)
    dhi = np.where(hours["dhi"].isna(), np.maximum(ghi - dni * mu, 0), hours["dhi"])
    local = hours["start_local"].dt
    columns = local.year, local.month, local.day, local.hour, np.full(len(ghi), 30), ghi, dni, dhi
    path = folder / f"{file_stem(site)}_{file_stem(product)}{f'_{year}' if year else ''}_sam.csv"
    with written_whole(path) as part, part.open("w", encoding="utf-8", newline="") as stream:
        # Readers of this layout split the metadata at commas, quoted or not.
        texts = [" ".join(t.replace(",", " ").split()) for t in (f"Sunhouse {product}", site, name)]
        write_csv(
            stream,
            _METADATA,
            [[*texts, "-", "-", north, east, f"{zone:g}", round(height or 0), f"{zone:g}"]],
        )
        names = ("Year", "Month", "Day", "Hour", "Minute", "GHI", "DNI", "DHI")
        write_csv(stream, names, zip(*(np.round(c, 3).tolist() for c in columns), strict=True))
    return path, int(np.ptp(middles) / np.timedelta64(1, "h")) + 1 - len(hours)
