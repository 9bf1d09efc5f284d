"""One `context` fit on several products of GHI together."""

import numpy as np
import pyarrow as pa

from sunhouse.udfs import Floats, Times, context, sql_function
from sunhouse.udfs.campaigns import SCORE, Trial, weighed
from sunhouse.udfs.mapping import Texts
from sunhouse.udfs.sky import HOURS, SUN, Sky, Struct
from sunhouse.udfs.trials import OPTIONS, Pairs


def _with_fallback(base: Pairs, single: Trial, joint: Pairs) -> Trial | None:
    """The joint fit over all the first product's hours, with its own correction in the gaps."""
    trial = joint.trial("context", np.empty(0)) if joint.are_enough else None
    if trial is None:
        return None
    rows = np.searchsorted(base.sky.hours, joint.sky.hours)
    held_out, in_sample = single.held_out.copy(), single.in_sample.copy()
    held_out[rows], in_sample[rows] = trial.held_out, trial.in_sample
    return Trial(trial.parameters, held_out, in_sample)


def _shares(sky: Sky, estimates: list[Floats], inputs: list[int]) -> Floats:
    """The share of the fused record's sun that falls back on each product."""
    is_open = sky.is_daylight & ~sky.has_all([estimates[number] for number in inputs])
    total, shares = sky.clear[sky.is_daylight & ~is_open].sum(), []
    for values in estimates:
        shares.append(sky.clear[is_open & ~np.isnan(values)].sum())
        is_open &= np.isnan(values)
    return np.asarray(np.array(shares) / (total + sum(shares)))


def _try(
    sun: Struct, listed: list[Struct], ground: Struct, method: str, stored: Floats, options: Struct
) -> Struct | None:
    sky = Sky.of(sun)
    estimates, truth = [sky.values_of(series) for series in listed], sky.values_of(ground)
    base = Pairs.of(sky, estimates[:1], truth, options)
    campaign, raw = base.campaign, base.estimates[0]
    if not base.are_enough or (single := base.trial(method, stored)) is None:
        return None
    inputs, least, best = [0], np.inf, None
    for number in range(1, len(estimates)):
        chosen = [estimates[n] for n in (*inputs, number)]
        joint = Pairs.of(sky, chosen, truth, options, campaign)
        if trial := _with_fallback(base, single, joint):
            error = campaign.score(trial.held_out, raw)["sum_squared_error"]
            if error < least:
                inputs, least, best = [*inputs, number], error, (trial, joint.campaign.whole)
    if best is None:
        return None
    fused, seen = best
    held_out, in_sample = campaign.scores("ghi", "context", fused, single.held_out)
    own = {"seen_share": seen.seen_share}
    return {
        "inputs": [number + 1 for number in inputs],
        "fallback_shares": _shares(sky, estimates, inputs),
        "scores": [
            *campaign.scores("ghi", "none", Trial.fixed(raw), raw),
            *campaign.scores("ghi", "single", single, raw),
            held_out | own,
            in_sample | own | {"season_weights": seen.season_weights},
        ],
    }


@sql_function(
    SUN,
    f"{HOURS}[]",
    HOURS,
    "VARCHAR",
    "DOUBLE[]",
    OPTIONS,
    returns=f"STRUCT(inputs INTEGER[], fallback_shares DOUBLE[], scores {SCORE}[])",
)
def try_fusion(
    sun: list[Struct],
    estimates: list[list[Struct]],
    ground: list[Struct],
    method: Texts,
    parameters: list[Floats],
    options: list[Struct],
) -> pa.Array:
    """Adds each estimate in turn to the first, and keeps those that lower the held-out error.

    The fit is scored on the first estimate's hours, against its own correction by `method`.
    """
    rows = zip(sun, estimates, ground, method, parameters, options, strict=True)
    return pa.array([_try(*row) for row in rows])


def _fused(
    parameters: Floats, weights: Floats, sun: Struct, listed: list[Struct]
) -> tuple[Times, Floats]:
    sky = Sky.of(sun)
    estimates = [sky.values_of(series) for series in listed]
    rows = sky.has_all(estimates)
    day, raw = sky[rows], estimates[0][rows]
    inputs = [(values[rows], day.clear) for values in estimates]
    fused = np.where(raw <= 0, 0, context.from_inputs(parameters, day.hours, inputs, day.x))
    values = weighed(raw, fused, weights, day.months).round(2)
    return day.starts, np.clip(values, 0, np.floor(100 * day.toa) / 100)


@sql_function("DOUBLE[]", "DOUBLE[]", SUN, f"{HOURS}[]", returns=HOURS)
def fuse_hours(
    parameters: list[Floats],
    season_weights: list[Floats],
    sun: list[Struct],
    estimates: list[list[Struct]],
) -> dict[str, list[Times] | list[Floats]]:
    """The daylight hours that all the estimates have, under a fit of `try_fusion`."""
    rows = [_fused(*row) for row in zip(parameters, season_weights, sun, estimates, strict=True)]
    return {"starts": [starts for starts, _ in rows], "w_m2": [values for _, values in rows]}
