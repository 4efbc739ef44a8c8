"""From the steps of a rate to at most one run-in, one normal period and one wear-out."""

from dataclasses import dataclass

import numpy as np

from estimators.arrays import Bools, Floats, Ints, ratio
from estimators.periods.cells import at
from estimators.periods.steps import Steps

# Rates closer than this factor are one level.
LEAST_RATIO = 1.2
_RIPPLE = 2.0
# Share of the bins, and so of the failures.
_TAIL = 0.95
# Shares of the oldest age watched.
_LATEST_RUN_IN = 0.6
_EARLY_RISE = 0.25
_STILL_RISING = 2.0


@dataclass(frozen=True)
class Labels:
    """Normal operation runs from cut number `first` to `last`. `start_up` marks a rise set aside."""

    first: Ints
    last: Ints
    start_up: Bools


def label(steps: Steps, edges: Floats, settled: Bools) -> Labels:
    """Run-in is the opening fall and wear-out the closing rise, unless that only `settled` the rate."""
    rates, count = steps.rates, steps.changes[:, None] + 1
    segment = np.arange(rates.shape[1])
    real = segment < count
    rises = np.insert(rates[:, 1:] > LEAST_RATIO * rates[:, :-1], 0, False, axis=1) & real
    falls = np.insert(rates[:, :-1] > LEAST_RATIO * rates[:, 1:], 0, False, axis=1) & real
    # A ripple well above the floor of the bathtub ends neither of its sides.
    before, real_rates = np.roll(rates, 1, axis=1), np.where(real, rates, np.inf)
    ripple = np.maximum(before, rates) < _RIPPLE * np.minimum(before, rates)
    rises &= ~(ripple & (before > _RIPPLE * np.minimum.accumulate(real_rates[:, ::-1], axis=1)[:, ::-1]))
    falls &= ~(ripple & (rates > _RIPPLE * np.minimum.accumulate(real_rates, axis=1)))

    opening = real & (np.cumsum(rises, axis=1) == 0)
    opening &= at(edges, steps.cuts[:, :-1]) <= _LATEST_RUN_IN * edges[:, -1:]
    floor = np.where(opening, rates, np.inf).min(axis=1, keepdims=True)
    first = (opening & (rates <= LEAST_RATIO * floor)).argmax(axis=1)

    # Nor do a few stragglers that outlast the rest cancel a wear-out.
    tail = falls & (segment == count - 1) & (steps.cuts[:, :-1] >= _TAIL * steps.cuts[:, -1:])
    rates, falls = np.where(tail, before, rates), falls & ~tail
    closing = real & (segment >= np.maximum((falls * segment).max(axis=1), first)[:, None])
    floor = np.where(closing, rates, np.inf).min(axis=1, keepdims=True)
    last = ((closing & (rates <= LEAST_RATIO * floor)) * segment).max(axis=1) + 1
    start_up = settled & (last < count[:, 0]) & (first == 0)
    return Labels(first, np.where(start_up, count[:, 0], last), start_up)


def rose_early(steps: Steps, edges: Floats, failures: Floats, exposure: Floats) -> Bools:
    """Whether the last step comes early in life, with no upward trend (a score test) after it."""
    cut = np.take_along_axis(steps.cuts, steps.changes[:, None], axis=1)
    after = np.arange(failures.shape[1]) >= cut
    failures, exposure = failures * after, exposure * after
    share = ratio(exposure, exposure.sum(axis=1, keepdims=True), 0)
    place = np.cumsum(share, axis=1) - share / 2 - 0.5
    spread = np.sqrt(failures.sum(axis=1) * (share * place**2).sum(axis=1) * steps.dispersion)
    trend = ratio((failures * place).sum(axis=1), spread, 0)
    return np.asarray((at(edges, cut)[:, 0] < _EARLY_RISE * edges[:, -1]) & (trend < _STILL_RISING))
