"""One series from several providers of GHI, by the hour or by the day."""

import numpy as np
import pyarrow as pa

from sunhouse.udfs import Floats, Times, context, levels, sql_function
from sunhouse.udfs.campaigns import SCORE, Trial
from sunhouse.udfs.mapping import Texts
from sunhouse.udfs.sky import HOURS, SUN, Sky, Struct
from sunhouse.udfs.trials import OPTIONS, Pairs, scores_of

_LEAST_SHARED, _ENOUGH_DAYS = 0.75, 700
"""A provider joins the fit if it has this share of the first one's paired days, or this many."""
_FUSION = f"inputs INTEGER[], fallback_shares DOUBLE[], scores {SCORE}[]"


def _inputs(sky: Sky, estimates: list[Floats], truth: Floats) -> list[int]:
    inputs, is_pair = [0], sky.has_all([estimates[0], truth])
    fewest = min(_LEAST_SHARED * len(np.unique(sky.days[is_pair])), _ENOUGH_DAYS)
    for number, values in enumerate(estimates[1:], 1):
        shared = is_pair & ~np.isnan(values)
        if len(np.unique(sky.days[shared])) >= fewest:
            inputs, is_pair = [*inputs, number], shared
    return inputs


def _shares(sky: Sky, estimates: list[Floats], inputs: list[int]) -> Floats:
    """The share of the fused record's sun that lacks an input, by the best product that has it."""
    is_open = sky.is_daylight & ~sky.has_all([estimates[number] for number in inputs])
    total, shares = sky.clear[sky.is_daylight & ~is_open].sum(), []
    for values in estimates:
        shares.append(sky.clear[is_open & ~np.isnan(values)].sum())
        is_open &= np.isnan(values)
    return np.asarray(np.array(shares) / (total + sum(shares)))


def _try(
    sun: Struct,
    listed: list[Struct],
    ground: Struct,
    method: str,
    stored: Floats,
    options: Struct,
    steps_pct: Floats,
) -> Struct | None:
    sky = Sky.of(sun)
    estimates, truth = [sky.values_of(series) for series in listed], sky.values_of(ground)
    inputs = _inputs(sky, estimates, truth)
    joint = Pairs.of(sky, [estimates[number] for number in inputs], truth, options)
    if len(inputs) < 2 or not (sky.is_by_day or joint.are_enough):
        return None
    campaign, steps = joint.campaign, steps_pct[inputs]
    first = Pairs(joint.sky, joint.estimates[:1], campaign, options)
    # The first estimate is the best once it is corrected, but another may be the best as it comes.
    errors = [(own - campaign.truth)[campaign.is_scored] for own in joint.estimates]
    raw = joint.estimates[int(np.argmin([own @ own for own in errors]))]
    trials = {"none": Trial.fixed(raw), "single": first.trial(method, stored)}
    for name in ("ratio", "context"):
        trials[name] = joint.trial(name, stored, lambda days: days.weights(steps))
    if not trials["ratio"]:
        return None
    weights = np.full(len(estimates), 1e-6)  # The others count only where no input has a value.
    weights[inputs] = campaign.summed(joint.estimates, campaign.is_pair).weights(steps)
    return {
        "inputs": [number + 1 for number in inputs],
        "weights": weights,
        "fallback_shares": _shares(sky, estimates, inputs),
        "scores": scores_of(campaign, raw, trials),
    }


@sql_function(
    *(SUN, f"{HOURS}[]", HOURS, "VARCHAR", "DOUBLE[]", OPTIONS, "DOUBLE[]"),
    returns=f"STRUCT({_FUSION}, weights DOUBLE[])",
)
def try_weighted_fusion(
    sun: list[Struct],
    estimates: list[list[Struct]],
    ground: list[Struct],
    method: Texts,
    parameters: list[Floats],
    options: list[Struct],
    steps_pct: list[Floats],
) -> pa.Array:
    """Each estimate's weight, and the fit and scores of their weighted mean and of a joint fit.

    They are scored beside the first estimate's own correction by `method`. An estimate weighs less
    for its step against the others.
    """
    rows = zip(sun, estimates, ground, method, parameters, options, steps_pct, strict=True)
    return pa.array([_try(*row) for row in rows])


@sql_function(
    SUN, f"{HOURS}[]", HOURS, "VARCHAR", "DOUBLE[]", OPTIONS, returns=f"STRUCT({_FUSION})"
)
def try_fusion(
    sun: list[Struct],
    estimates: list[list[Struct]],
    ground: list[Struct],
    method: Texts,
    parameters: list[Floats],
    options: list[Struct],
) -> pa.Array:
    """`try_weighted_fusion` of estimates that have no steps, without the weights."""
    steps = [np.zeros(len(listed)) for listed in estimates]
    rows = zip(sun, estimates, ground, method, parameters, options, steps, strict=True)
    tried = (_try(*row) for row in rows)
    return pa.array([row and {k: v for k, v in row.items() if k != "weights"} for row in tried])


def _fused(
    parameters: Floats, weights: Floats, sun: Struct, listed: list[Struct]
) -> tuple[Times, Floats]:
    sky = Sky.of(sun)
    estimates = [sky.values_of(series) for series in listed]
    rows = sky.has_all(estimates)
    day, estimates = sky[rows], [values[rows] for values in estimates]
    if len(parameters) == 12 * len(estimates):
        fused = levels.scaled(parameters, estimates, day.months)
    else:
        inputs = [(values, day.clear) for values in estimates]
        fused = context.delivered(parameters, weights, day.hours, inputs, day.x, day.toa)
    return day.starts, np.clip(fused.round(2), 0, np.floor(100 * day.toa) / 100)


@sql_function("DOUBLE[]", "DOUBLE[]", SUN, f"{HOURS}[]", returns=HOURS)
def fuse_hours(
    parameters: list[Floats],
    season_weights: list[Floats],
    sun: list[Struct],
    estimates: list[list[Struct]],
) -> dict[str, list[Times] | list[Floats]]:
    """The daylight hours that all the estimates have, under a `ratio` or `context` fit."""
    rows = [_fused(*row) for row in zip(parameters, season_weights, sun, estimates, strict=True)]
    return {"starts": [starts for starts, _ in rows], "w_m2": [values for _, values in rows]}
