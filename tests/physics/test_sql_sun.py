"""The sun that the dbt macros give, against the same geometry summed in small steps."""

import duckdb
import jinja2
import numpy as np
import pandas as pd
import pytest

from sunhouse import udfs
from support.workspaces import ROOT

STEPS = 4000


@pytest.mark.parametrize("length_s", [60, 3600, 10800, 86400])
def test_an_intervals_mean_is_exact_at_any_place_and_season(length_s):
    random, n = np.random.default_rng(length_s), 1500
    polar = random.choice([-1, 1], n // 2) * random.uniform(62, 90, n // 2)
    intervals = pd.DataFrame(
        {
            "latitude": np.append(polar, random.uniform(-62, 62, n // 2)),
            "longitude": random.uniform(-180, 180, n),
            "start_utc": pd.to_datetime(1e9 + random.integers(0, 365 * 86400, n), unit="s"),
            "length_s": length_s,
        }
    )
    macros = jinja2.Template((ROOT / "dbt_project/macros/sun.sql").read_text()).module
    connection = duckdb.connect()
    udfs.register(connection)
    connection.register("intervals", intervals)
    found = connection.execute(
        f"""
        with placed_first as (select *, {macros.place_terms()} from intervals)
        select latitude, longitude, hour_angle_deg, declination_deg, sun.normal_w_m2,
            toa_w_m2, sunlit_share, is_sunlit
        from {macros.sun_over("placed_first")} as sun
        inner join {macros.ephemeris_of("intervals")} using (start_utc, length_s)
        """
    ).df()
    assert len(found) == n

    latitude, declination, middle = (
        np.radians(degrees.to_numpy())[:, None]
        for degrees in (
            found.latitude,
            found.declination_deg,
            found.hour_angle_deg + found.longitude,
        )
    )
    angles = middle + ((np.arange(STEPS) + 0.5) / STEPS - 0.5) * 2 * np.pi * length_s / 86400
    level, swing = np.sin(latitude) * np.sin(declination), np.cos(latitude) * np.cos(declination)
    cos_zenith = level + swing * np.cos(angles)
    mean = found.normal_w_m2 * np.maximum(cos_zenith, 0).mean(axis=1)
    np.testing.assert_allclose(found.toa_w_m2, mean, atol=2e-3)
    np.testing.assert_allclose(found.sunlit_share, (cos_zenith > 0).mean(axis=1), atol=2 / STEPS)
    assert found.is_sunlit[mean > 2e-3].all()
    assert not found.toa_w_m2[~found.is_sunlit].any()
