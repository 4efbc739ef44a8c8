"""New wearing parts fail little at first, then at a steady rate. That rise is not the asset's ageing."""

import numpy as np

from estimators.arrays import Bools, Floats, Ints, is_last, ratio, sum_by
from estimators.flow.histories import Histories
from estimators.periods.cells import at, running
from estimators.periods.labels import LEAST_RATIO
from estimators.periods.steps import Steps

# In expected failures of one asset.
_SOON = 0.4
_TRANSIENT = 1.5
_QUIET_START = 0.7


def renewal_start_up(histories: Histories, bins: Ints, steps: Steps, edges: Floats) -> Bools:
    """Whether repairs renew, and the rate ends no higher than where the first lives left it."""
    width = np.diff(edges, axis=1)
    rate = steps.rate_by_bin()
    flow = running(rate * width)
    mean = ratio(flow[:, -1:], edges[:, -1:] - edges[:, :1], 0)
    flow += mean * edges[:, :1]
    cut = np.take_along_axis(steps.cuts, steps.changes[:, None], axis=1)
    steady = width * (flow[:, 1:] > _QUIET_START) * (np.arange(width.shape[1]) < cut)
    plateau = ratio((rate * steady).sum(axis=1), steady.sum(axis=1), 0)
    settled = (at(flow, cut)[:, 0] < _TRANSIENT) | (rate[:, -1] < LEAST_RATIO * plateau)
    here = rate[histories.failure_series, bins] * steps.levels[histories.member]
    return np.asarray(settled & _few_quick_repeats(histories, here))


def _few_quick_repeats(histories: Histories, rate: Floats) -> Bools:
    """Whether far fewer failures are soon followed by another than in a Poisson process of this rate."""
    series, member, age = histories.failure_series, histories.member, histories.age
    chance = -np.expm1(-np.minimum(rate * (histories.exit[member] - age), _SOON))
    soon = ~is_last(member) & (rate * (np.roll(age, -1) - age) < _SOON)
    expected, seen = sum_by(series, chance, histories.size), sum_by(series, soon, histories.size)
    return np.asarray((seen < 0.7 * expected) & (2 * (np.sqrt(expected) - np.sqrt(seen + 0.5)) > 2.3))
