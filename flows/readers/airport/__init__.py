"""What readers of airport reports share: cloud codes, METAR groups, times and units."""

import numpy as np
import numpy.typing as npt
import pyarrow as pa
import pyarrow.compute as pc

from sunhouse.flows.readers.text import Floats
from sunhouse.flows.shapes.stations import Station

HPA_PER_INHG = 33.8639
KM_PER_MILE = 1.609344
M_S_PER_KNOT = 1852 / 3600
M_S_PER_MPH = KM_PER_MILE / 3.6


def celsius(fahrenheit: Floats) -> Floats:
    return (fahrenheit - 32) / 1.8


def as_times(seconds: Floats) -> npt.NDArray[np.datetime64]:
    """Seconds since 1970 as times; NaN becomes NaT."""
    is_known = np.isfinite(seconds)
    whole = np.where(is_known, seconds, 0).astype(np.int64).astype("datetime64[s]")
    return np.where(is_known, whole, np.datetime64("NaT", "s"))


def station_ids(network: str, codes: pa.Array) -> pa.Array:
    """`KMSN` as `asos_kmsn`."""
    return pc.binary_join_element_wise(network, pc.utf8_lower(codes), "_")


def stations_of(
    ids: pa.Array, names: pa.Array | None, latitude: Floats, longitude: Floats, elevation_m: Floats
) -> list[Station]:
    """Each station at its median position, since positions wander between lines."""
    coded = ids.dictionary_encode()
    codes = coded.indices.fill_null(-1).to_numpy()
    is_placed = (np.abs(latitude) <= 90) & (np.abs(longitude) <= 180)
    is_placed &= (latitude != 0) | (longitude != 0)
    has_height = is_placed & (elevation_m > -500) & (elevation_m < 9000)

    def median(values: Floats) -> float | None:
        return float(np.median(values)) if len(values) else None

    return [
        Station(
            station_id,
            None if names is None else names[int((codes == code).argmax())].as_py(),
            median(latitude[is_placed & (codes == code)]),
            median(longitude[is_placed & (codes == code)]),
            median(elevation_m[has_height & (codes == code)]),
        )
        for code, station_id in enumerate(coded.dictionary.to_pylist())
    ]
