"""When a path reaches its limit, and the level that warns of it. `side` is +1 for an upper limit, else -1."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, stdtrit

from estimators.arrays import Bools, Floats
from estimators.drift.paths import Paths

HORIZON = 20  # in spans of the readings
SHARES = np.array([0.025, 0.5, 0.975])
_LIKELY = 0.85
_AHEAD = np.concatenate([[0], np.geomspace(0.02, HORIZON, 13)])


@dataclass(frozen=True)
class Trend:
    """At the last reading."""

    value: Floats
    slope: Floats
    significant: Bools


def trend(paths: Paths) -> Trend:
    """Drift is significant where the present slope, or a straight line's that agrees, is so at 5%."""
    step = 1e-3 * paths.span
    change, variance = paths.change(paths.end - step, paths.end)
    rising = ndtr(paths.normal_score(change / np.sqrt(variance)))
    blended = (paths.weight.T * rising).sum(axis=0)
    slope = (paths.weight.T * change).sum(axis=0) / step
    sure = (np.where(slope > 0, blended, 1 - blended) > 0.975) | (
        np.where(slope > 0, rising[0], 1 - rising[0]) > 0.975
    )
    return Trend(paths.band(paths.end[:, None])[0][:, 0], slope, sure)


def chance_reached(paths: Paths, limit: Floats, side: Floats, age: Floats) -> Floats:
    """The chance that the true value has reached the limit by each of a path's ages."""
    mean, variance = paths.at(age)
    beyond = side[:, None] * (mean - limit[:, None])
    # A wandering path may touch the limit and come back: the inverse Gaussian's second term, to first order.
    wandered = paths.wander.T[..., None] * paths.spans(age).clip(min=0)
    to_go = np.abs(limit - paths.origin)[:, None]
    touched = wandered / (to_go + np.abs(beyond + to_go) + np.sqrt(wandered) + 1e-200)
    chance = ndtr(paths.normal_score((beyond + touched) / np.sqrt(variance)))
    return np.asarray((paths.weight.T[..., None] * chance).sum(axis=0))


def crossing_ages(paths: Paths, limit: Floats, side: Floats) -> Floats:
    """The 2.5%, 50% and 97.5% points of the age at the limit; infinite beyond the horizon."""
    grid = paths.end[:, None] + paths.span[:, None] * _AHEAD
    chance = chance_reached(paths, limit, side, grid)
    shares = np.tile(SHARES, (len(grid), 1))
    # A path that levels off never arrives. While that is unlikely, it must not erase the upper end.
    ever = chance.max(axis=1)
    shares[:, -1] *= np.where(ever >= _LIKELY, ever, 1)
    reached = chance[:, None] >= shares[..., None]
    after = reached.argmax(axis=-1)
    before = (after - 1).clip(min=0)
    early, late = (np.take_along_axis(grid, cell, axis=1) for cell in (before, after))
    for _ in range(9):
        middle = (early + late) / 2
        passed = chance_reached(paths, limit, side, middle) >= shares
        early, late = np.where(passed, early, middle), np.where(passed, middle, late)
    # The ends are rounded outwards, which matters only for readings with no noise.
    ages = np.stack([early[:, 0], (early[:, 1] + late[:, 1]) / 2, late[:, 2]], axis=1)
    return np.where(reached.any(axis=-1), ages, np.inf)


def warning_level(paths: Paths, limit: Floats, side: Floats, interval: Floats, crossing: Floats) -> Floats:
    """The limit less the move that one interval between checks exceeds with a chance of 5%.

    The move is the greater of the next interval's and that of the last before `crossing`, if that is finite.
    """
    last = np.where(np.isfinite(crossing), np.maximum(crossing - interval, paths.end), paths.end)
    noise = paths.of_best(paths.wander.T) * interval / paths.span + paths.error
    moves = []
    for start in (paths.end, last):
        mean, variance = map(paths.of_best, paths.change(start, start + interval))
        moves.append((side * mean).clip(min=0) + stdtrit(paths.freedom, 0.95) * np.sqrt(variance + noise))
    return np.asarray(limit - side * np.maximum(*moves))
