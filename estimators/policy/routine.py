"""ω against the time since the last routine maintenance, and what another period would cost.

With x that time in today's periods, ω ∝ (1 − w) + w·(p + 1)·x^p: a share w of today's failures builds
up between services, and the rest take no notice of them. A grid of w and p is averaged over.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri, softmax

from estimators.arrays import Floats, Ints, ratio, sum_by

BINS_A_PERIOD = 12
LONGEST = 2  # periods; what follows is not used
EDGES = np.arange(LONGEST * BINS_A_PERIOD + 1) / BINS_A_PERIOD
SHARES, POWERS = (grid.ravel() for grid in np.meshgrid(np.linspace(0, 0.999, 41), [0.5, 1, 1.5, 2, 3, 4]))
_MEAN_COUNT = (1 - SHARES[:, None]) * EDGES + SHARES[:, None] * EDGES ** (POWERS[:, None] + 1)
_RATES = np.diff(_MEAN_COUNT, axis=1) * BINS_A_PERIOD
DRAWS = 233


@dataclass(frozen=True)
class BuildUp:
    """Tasks by equally likely draws; `rate` is failures in one of today's periods.

    `gain` is twice the log-likelihood ratio against a flat ω, by task.
    """

    rate: Floats
    share: Floats
    power: Floats
    failures: Floats
    gain: Floats

    def failure_rate(self, task: int, periods: Floats) -> Floats:
        """Failures in the length of today's period, if it were `periods` times as long; periods by draws."""
        share = self.share[task]
        rates: Floats = self.rate[task] * (1 - share + share * periods[:, None] ** self.power[task])
        return rates


def build_up(
    task: Ints, member: Ints, start: Floats, end: Floats, cycle: Ints, since: Floats, tasks: int
) -> BuildUp:
    """`task` is by member (an asset under one task), and each member has its own level.

    A cycle of a `member` is watched from `start` to `end` after a service, and a failure comes `since`
    the service of its `cycle`. Times are in today's periods.
    """
    members, bins = len(task), len(EDGES) - 1
    exposure = _time_before(member, end, members) - _time_before(member, start, members)
    kept = since < LONGEST
    cycle, cell = cycle[kept], member[cycle[kept]] * bins + (since[kept] * BINS_A_PERIOD).astype(np.int64)
    counts = np.bincount(cell, minlength=members * bins).reshape(members, bins)

    def by_task(values: Floats) -> Floats:
        totals = np.zeros((tasks, values.shape[1]))
        np.add.at(totals, task, values)
        return totals

    own, offset = counts.sum(1), np.maximum(exposure @ _RATES.T, 1e-30)
    fit = by_task(counts @ np.log(_RATES.T) - own[:, None] * np.log(offset))
    failures = sum_by(task, own, tasks)
    in_cycle = np.bincount(cycle, minlength=len(member))
    due = ratio(own, exposure.sum(1), 0)[member] * (np.minimum(end, LONGEST) - np.minimum(start, LONGEST))
    bursts = np.maximum(ratio(sum_by(task[member], (in_cycle - due) ** 2, tasks), failures, 1), 1)
    fit = (fit - fit[:, :1]) / bursts[:, None]

    steps = (np.arange(DRAWS) + 0.5) / DRAWS
    curve = (softmax(fit, axis=1).cumsum(1)[:, None, :-1] < steps[:, None]).sum(2)
    noise = ndtri(steps[np.arange(DRAWS) * 144 % DRAWS]) * np.sqrt(ratio(bursts, failures, 0))[:, None]
    rate = np.take_along_axis(ratio(failures[:, None], by_task(offset), 0), curve, 1) * np.exp(noise)
    return BuildUp(rate, SHARES[curve], POWERS[curve], failures, 2 * fit.max(1))


def _time_before(member: Ints, moment: Floats, members: int) -> Floats:
    """Members by bins: the time in each from the service to `moment`, summed over cycles."""
    whole, part = np.divmod(np.clip(moment, 0, LONGEST) * BINS_A_PERIOD, 1)
    cell, size = member * len(EDGES) + whole.astype(np.int64), members * len(EDGES)
    ended, partly = (sum_by(cell, v, size).reshape(members, len(EDGES)) for v in (np.ones(len(cell)), part))
    passed = ended.sum(1, keepdims=True) - ended.cumsum(1)
    time: Floats = (passed + partly)[:, :-1] / BINS_A_PERIOD
    return time
