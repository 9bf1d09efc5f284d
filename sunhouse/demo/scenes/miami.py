"""The real typical year for Miami that pvlib ships: observed cloud, and partly measured GHI."""

import shutil
from importlib.util import find_spec
from pathlib import Path


def write(inbox: Path) -> str:
    pvlib = find_spec("pvlib")
    assert pvlib and pvlib.origin
    (inbox / "miami").mkdir(exist_ok=True)
    shutil.copyfile(Path(pvlib.origin).parent / "data" / "12839.tm2", inbox / "miami" / "12839.tm2")
    return "[sites.tmy2_12839]  # Real: NREL's TMY2 for Miami.\naerosol_base = 0.95\n"
