"""Simulated tables, made with pandas and pvlib alone so that they can judge Sunhouse."""

import json

import numpy as np
import pandas as pd
import pvlib


def sun(starts, latitude, longitude, minutes, n_steps=6):
    """Interval means from pvlib: mu, the top of the atmosphere and the default clear sky."""
    mus = [
        np.cos(
            np.radians(
                position(
                    starts + pd.Timedelta(minutes=minutes * (n + 0.5) / n_steps),
                    latitude,
                    longitude,
                )
            )
        )
        for n in range(n_steps)
    ]
    mu = np.maximum(mus, 0).mean(axis=0)
    toa = mu * pvlib.irradiance.get_extra_radiation(starts).to_numpy()
    return pd.DataFrame({"mu": mu, "toa": toa, "clear": 0.75 * toa}, index=starts)


def position(times, latitude, longitude):
    return pvlib.solarposition.ephemeris(times, latitude, longitude)["zenith"].to_numpy()


def skies(starts, latitude, longitude, minutes, seed):
    """Ground and satellite GHI under restless cloud."""
    random = np.random.default_rng(seed)
    clear = sun(starts, latitude, longitude, minutes, 2 if minutes < 60 else 4).clear
    smooth = pd.Series(random.normal(size=len(starts))).ewm(span=8).mean().to_numpy()
    k = np.clip(0.8 + 0.6 * smooth + 0.03 * random.normal(size=len(starts)), 0.15, 1.1)
    satellite = clear * np.clip(0.15 + 0.85 * k + 0.07 * random.normal(size=len(k)), 0.05, 1.1)
    return pd.DataFrame({"ground": clear * k, "satellite": satellite}).round(3)


def inline(entry):
    return "{ " + ", ".join(f"{key} = {json.dumps(value)}" for key, value in entry.items()) + " }"


def site(site_id, latitude, longitude, offset_h, more=""):
    place = f"latitude = {latitude}\nlongitude = {longitude}\nutc_offset_h = {offset_h}"
    return f"[sites.{json.dumps(site_id)}]\n{place}\nelevation_m = 0\n{more}\n"


def source(files, site_id, columns, **keys):
    """Columns are named for their product, and then perhaps their variable: `ground.dni`."""
    series = []
    for column in columns:
        product, _, variable = column.partition(".")
        kind = "ground" if product.startswith("ground") else "satellite"
        series.append(
            inline(
                {"column": column, "product": product, "kind": kind, "variable": variable or "ghi"}
            )
        )
    given = {
        "files": files,
        "site": site_id,
        "time": "time",
        "time_zone": "UTC",
        "stamp": "start",
    } | keys
    lines = [f"{key} = {json.dumps(value)}" for key, value in given.items() if value is not None]
    return "\n".join(["[[sources]]", *lines, f"series = [{', '.join(series)}]", ""])


def table(inbox, site_id, frame, place, more="", **keys):
    frame.to_csv(inbox / f"{site_id}.csv", index_label="time")
    return site(site_id, *place, more) + source(f"{site_id}.csv", site_id, frame.columns, **keys)
