"""The observed hazard λ(t): failures over exposure, in even intervals of age."""

from dataclasses import dataclass

import numpy as np

from estimators.arrays import Floats, Ints, max_by, min_by, sum_by
from estimators.flow.rate import failure_rate
from estimators.life.lives import Lives

MOST_STEPS = 10


@dataclass(frozen=True)
class HazardSteps:
    """A row for each interval with some exposure, in a series with some failure."""

    series: Ints
    age_from: Floats
    age_to: Floats
    failures: Floats
    exposure: Floats
    hazard: Floats
    hazard_lo: Floats
    hazard_hi: Floats


def hazard_steps(lives: Lives) -> HazardSteps:
    """About √failures intervals a series. A failure between two ages counts at their middle."""
    lives.check()
    end, failed = (lives.time + lives.time_upper) / 2, lives.count * lives.failed
    oldest = np.maximum(max_by(lives.series, end, lives.size), 0)
    youngest = np.minimum(min_by(lives.series, lives.entry, lives.size), oldest)
    total = sum_by(lives.series, failed, lives.size)
    steps = np.clip(np.floor(np.sqrt(total)), 1, MOST_STEPS)
    shares = np.arange(MOST_STEPS + 1)[:, None] / steps
    edges = np.where(shares < 1, youngest + shares * (oldest - youngest), oldest)

    # A failure on an edge belongs to the step before it, whichever way the unit rounds the edge.
    failed_at = end * (1 - 1e-12)
    failures, exposure = np.zeros((2, lives.size, MOST_STEPS))
    for step in range(MOST_STEPS):
        start, stop = edges[step, lives.series], edges[step + 1, lives.series]
        inside = (np.minimum(end, stop) - np.maximum(lives.entry, start)).clip(min=0)
        exposure[:, step] = sum_by(lives.series, lives.count * inside, lives.size)
        ended = ((failed_at > start) | (step == 0)) & (failed_at <= stop)
        failures[:, step] = sum_by(lives.series, failed * ended, lives.size)

    series, place = np.nonzero((exposure > 0) & (total[:, None] > 0))
    count, use = failures[series, place], exposure[series, place]
    hazard = failure_rate(count, use)
    ages = edges[place, series], edges[place + 1, series]
    return HazardSteps(series, *ages, count, use, hazard.value, hazard.lo, hazard.hi)
