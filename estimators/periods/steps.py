"""How many steps a rate has: penalised quasi-likelihood, allowing for each member's level."""

from dataclasses import dataclass, fields, replace
from typing import Self

import numpy as np

from estimators.arrays import Bools, Floats, Ints, ratio
from estimators.periods.cells import Cells, between, fit_levels, free_fit, member_dispersion, running
from estimators.periods.search import MOST_SEGMENTS, best_cuts, cut_intervals

# Normal scores.
_CONTRADICTED = -1.645
_CONFIRMED = 3.0


@dataclass(frozen=True)
class Search:
    """A step must add `penalty` to twice the log-likelihood. Bursts are judged on `merge` bins as one."""

    penalty: float
    merge: int = 1
    bursty: bool = True


@dataclass(frozen=True)
class Steps:
    """A row for each series, but `levels` is by member. Unused segments are empty, at the last edge.

    `gain` is twice the log-likelihood ratio to a flat rate; `rates` are for a member of level 1.
    """

    cuts: Ints
    cuts_lo: Ints
    cuts_hi: Ints
    rates: Floats
    gain: Floats
    dispersion: Floats
    levels: Floats

    @property
    def changes(self) -> Ints:
        return np.asarray((np.diff(self.cuts, axis=1) > 0).sum(axis=1) - 1)

    def rate_by_bin(self) -> Floats:
        return np.repeat(self.rates, np.diff(self.cuts, axis=1).ravel()).reshape(len(self.cuts), -1)

    def updated(self, chosen: Bools, series: Ints, other: "Steps") -> Self:
        """With `other`, which holds only the chosen series, in their place."""
        arrays = {field.name: getattr(self, field.name).copy() for field in fields(self)}
        for name, values in arrays.items():
            values[chosen[series] if name == "levels" else chosen] = getattr(other, name)
        return type(self)(**arrays)

    def only(self, chosen: Bools, series: Ints) -> Self:
        rows = {field.name: chosen[series] if field.name == "levels" else chosen for field in fields(self)}
        return type(self)(**{name: getattr(self, name)[kept] for name, kept in rows.items()})


def flat(cells: Cells) -> Steps:
    exposure, failures = cells.exposure.sum(axis=1, keepdims=True), cells.total(cells.counts)[:, None]
    rate, levels, _ = fit_levels(cells, exposure, failures)
    cuts = np.full((cells.size, MOST_SEGMENTS + 1), cells.failures.shape[1])
    cuts[:, 0] = 0
    rates = np.repeat(rate, MOST_SEGMENTS, axis=1)
    return Steps(cuts, cuts, cuts, rates, np.zeros(cells.size), np.ones(cells.size), levels)


def find_steps(cells: Cells, search: Search) -> Steps:
    """Differences between assets count as evidence, unless the assets' own histories contradict them."""
    steps = _select(cells, search)
    doubted = steps.changes > 0
    if doubted.any():
        doubted[doubted.copy()] = _contradicted(cells.only(doubted), steps.only(doubted, cells.series))
    if not doubted.any():
        return steps
    own = cells.only(doubted)
    return steps.updated(doubted, cells.series, _select(replace(own, shape=0 * own.shape), search))


def _select(cells: Cells, search: Search) -> Steps:
    series, merge = cells.series, search.merge
    observed = cells.total(cells.failures)
    failures, own = running(observed), cells.running_exposure
    _, levels = free_fit(cells, merge)
    weighted = cells.weighted(levels)
    exposure, used = running(weighted), (weighted > 0).sum(axis=1)

    best, score = flat(cells), np.zeros(cells.size)
    *_, base = fit_levels(cells, own[:, -1:], failures[:, -1:])
    candidates = best_cuts(failures, exposure)
    if search.bursty:
        # Measured about three segments, so that true steps do not pass for bursts.
        three = candidates[1]
        rates = ratio(between(failures, three), between(exposure, three), 0)
        shaped = cells.exposure * replace(best, cuts=three, rates=rates).rate_by_bin()[series]
        best = replace(best, dispersion=member_dispersion(replace(cells, exposure=shaped).merged(merge)))
    least = best.dispersion
    for cuts in candidates:
        changes = cuts.shape[1] - 2
        rates, levels, fit = fit_levels(cells, between(own, cuts[series]), between(failures, cuts))
        cuts_ = cuts.take(np.arange(MOST_SEGMENTS + 1), axis=1, mode="clip")
        rates = rates.take(np.arange(MOST_SEGMENTS), axis=1, mode="clip")
        steps = Steps(cuts_, cuts_, cuts_, rates, np.maximum(2 * (fit - base), 0), least, levels)
        evidence = steps.gain
        if search.bursty:
            # These steps' own levels: errors in the free fit's would pass for misfit, and favour more steps.
            expected = steps.rate_by_bin() * cells.weighted(levels)
            misfit = ratio(2 * (observed - expected) ** 2, observed + expected, 0).sum(axis=1)
            # The second bound takes the scatter about the steps for noise, as a normal likelihood would.
            scatter = np.maximum(used - 1 - changes, 0) * np.log1p(ratio(steps.gain, misfit, 1e9))
            evidence = np.minimum(steps.gain / least, scatter)
            steps = replace(steps, dispersion=np.maximum(least, ratio(misfit, used - 1 - 2 * changes, 1)))
        better = evidence - search.penalty * changes > score
        score = np.where(better, evidence - search.penalty * changes, score)
        best = best.updated(better, series, steps.only(better, series))
    exposure = running(cells.weighted(best.levels))
    lo, hi = cut_intervals(failures, exposure, best.cuts, best.dispersion)
    return replace(best, cuts_lo=lo, cuts_hi=hi)


def _contradicted(cells: Cells, steps: Steps) -> Bools:
    """Whether assets themselves change less than the steps say, by the conditional likelihood's score."""
    cuts, rates = steps.cuts[cells.series], steps.rates[cells.series]
    expected = between(cells.running_exposure, cuts) * rates
    share = ratio(expected, expected.sum(axis=1, keepdims=True), 0)
    effect = np.log(np.where(rates > 0, rates, 1))
    effect -= (share * effect).sum(axis=1, keepdims=True)
    score = cells.total((between(running(cells.failures), cuts) * effect).sum(axis=1))
    variance = cells.total(cells.counts * (share * effect**2).sum(axis=1)) * steps.dispersion
    error = np.sqrt(variance) * (variance > 1e-6)
    # Hausman's variance: only the share of the evidence that lies between assets can disagree.
    between_share = 1 - ratio(variance / steps.dispersion**2, steps.gain / steps.dispersion, 0)
    shortfall = ratio(score, error, 0)
    confirmed = shortfall + error / steps.dispersion > _CONFIRMED
    limit = np.where(confirmed, -_CONFIRMED, _CONTRADICTED * np.sqrt(np.clip(between_share, 0.1, 1)))
    return np.asarray(shortfall < limit)
