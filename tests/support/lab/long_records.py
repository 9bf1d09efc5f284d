"""Long records with planted steps, judged by many references, by one, or by their own months."""

from functools import cache

import numpy as np
import pandas as pd

from support import tables
from support.records import Network

STEP_DATE = pd.Timestamp("2006-04-01")
_MONTHS = pd.date_range("1998-01-01", "2013-12-01", freq="MS")


@cache
def network():
    return Network.simulated(10, 24, seed=1)


def _stepped(values, by):
    return values * np.where(values.index >= STEP_DATE, 1 + by, 1)


def _sky(random, spread):
    return pd.Series(random.normal(200, 200 * spread, len(_MONTHS)), _MONTHS)


def _seen(random, sky):
    return sky * random.normal(1, 0.015, len(sky))


def _table(inbox, site_id, longitude, **columns):
    return tables.table(inbox, site_id, pd.DataFrame(columns).round(3), (-5, longitude, 0))


def _darkening(inbox, random):
    """The sky darkens by 12% over four stations. The satellite over them all misses half of it."""
    sky = _stepped(_sky(random, 0.04), -0.12)
    for n in range(4):
        seen = {"ground_dark": _seen(random, sky), "slipping": _stepped(_seen(random, sky), 0.06)}
        yield _table(inbox, f"dark_{n}", 120 + n / 2, **seen)


def _pairs(inbox, random):
    """Lone stations under a satellite. Wild weather hides which of the two moved."""
    for name, longitude, spread in [("calm", 130, 0.025), ("wild", 135, 0.16)]:
        sky = _sky(random, spread)
        seen = {
            "ground_pair": _seen(random, sky),
            f"over_{name}": _stepped(_seen(random, sky), 0.04),
        }
        yield _table(inbox, f"pair_{name}", longitude, **seen)
    for n in range(2):
        sky = _sky(random, 0.16)
        seen = {"ground_pair": _seen(random, sky), "twice": _stepped(_seen(random, sky), 0.04)}
        yield _table(inbox, f"pair_twice_{n}", 140 + 5 * n, **seen)


def _daily(inbox, random):
    """Of four stations, one steps and has half a month missing, and one drifts."""
    dates = pd.date_range("2000-01-01", "2010-12-31")
    sky = pd.Series(random.uniform(120, 280, len(dates)), dates)
    stepped = _stepped(sky, -0.07).drop(sky["2003-05-01":"2003-05-15"].index)
    drifting = sky * np.linspace(1.04, 0.96, len(sky))
    for n, values in enumerate([stepped, sky, sky, drifting]):
        own = values * random.normal(1, 0.05, len(values))
        yield _table(inbox, f"by_day_{n}", 155 + n / 2, ground_by_day=own)


def write(inbox):
    random = np.random.default_rng(50)
    scenes = [text for scene in (_darkening, _pairs, _daily) for text in scene(inbox, random)]
    return network().write(inbox) + "".join(scenes)
