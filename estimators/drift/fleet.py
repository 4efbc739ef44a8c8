"""A fleet's share within limits: P(t) = Φ((upper − m(t))/σ(t)) − Φ((lower − m(t))/σ(t))."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from estimators.arrays import Floats, Ints, count_by, max_by, ratio, sum_by
from estimators.drift.paths import Paths

_GRID = np.concatenate([np.linspace(0, 1, 25), np.geomspace(1, 5, 9)[1:]])


@dataclass(frozen=True)
class FleetDrift:
    """m(t) and σ(t), a row for each fleet; they are straight between its ages."""

    age: Floats
    mean: Floats
    sd: Floats


def within_limits(mean: Floats, sd: Floats, lower: ArrayLike, upper: ArrayLike) -> Floats:
    """An absent limit is NaN."""
    sd = np.maximum(sd, 1e-200)
    below_upper, below_lower = (ndtr((np.asarray(limit) - mean) / sd) for limit in (upper, lower))
    return np.asarray(np.nan_to_num(below_upper, nan=1) - np.nan_to_num(below_lower, nan=0))


def act_age(fleet: FleetDrift, lower: Floats, upper: Floats, required: float) -> FleetDrift:
    """Each fleet's first point at which P(t) falls to `required`; NaN where it does not."""
    fallen = within_limits(fleet.mean, fleet.sd, lower[:, None], upper[:, None]) <= required
    curves, rows, after = np.stack([fleet.age, fleet.mean, fleet.sd]), np.arange(len(lower)), fallen.argmax(1)
    early, late = curves[:, rows, (after - 1).clip(min=0)], curves[:, rows, after]
    for _ in range(40):
        middle = (early + late) / 2
        passed = within_limits(middle[1], middle[2], lower, upper) <= required
        early, late = np.where(passed, early, middle), np.where(passed, middle, late)
    return FleetDrift(*np.where(fallen.any(axis=1), late, np.nan))


def fleet_drift(paths: Paths, start: Floats, fleet: Ints, fleets: int) -> FleetDrift:
    """Every path counts at every age: the readings alone would lose the fast ones as they are repaired."""
    age = max_by(fleet, paths.end - start, fleets).clip(min=0)[:, None] * _GRID
    asked = start[:, None] + age[fleet]
    value = paths.of_best(paths.at(asked)[0])
    wandered = paths.of_best(paths.wander.T)[:, None] * paths.spans(asked).clip(min=0)
    size = count_by(fleet, fleets)[:, None]

    def total(values: Floats) -> Floats:
        return np.stack([sum_by(fleet, column, fleets) for column in values.T], axis=1)

    mean = ratio(total(value), size)
    variance = ratio(total((value - mean[fleet]) ** 2), size - 1) + ratio(total(wandered), size)
    return FleetDrift(age, mean, np.sqrt(variance))
