"""Failures and exposure of each member in each bin, and the gamma-frailty likelihood of rates on them."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csr_array
from scipy.special import xlogy

from estimators.arrays import Bools, Floats, Ints, count_by, ratio, sum_by

_MOST_ITERATIONS = 12
_SETTLED = 1e-11
_LEAST_VARIANCE = 1e-3


@dataclass(frozen=True)
class Cells:
    """A row for each member and a column for each bin.

    A member's level is gamma with mean 1 and this `shape`. Shape 0 conditions on its count.
    """

    size: int
    series: Ints
    failures: Floats
    exposure: Floats
    shape: Floats

    @cached_property
    def counts(self) -> Floats:
        return np.asarray(self.failures.sum(axis=1))

    @cached_property
    def membership(self) -> csr_array:
        members, starts = np.argsort(self.series, kind="stable"), count_by(self.series, self.size).cumsum()
        return csr_array(
            (np.ones(len(members)), members, np.append(0, starts)), shape=(self.size, len(members))
        )

    def total(self, by_member: Floats) -> Floats:
        return np.asarray(self.membership @ by_member)

    @cached_property
    def running_exposure(self) -> Floats:
        return running(self.exposure)

    def weighted(self, levels: Floats) -> Floats:
        """Each series' exposure in each bin, a member's counting by its level."""
        members = self.membership
        weights = csr_array((levels[members.indices], members.indices, members.indptr), shape=members.shape)
        return np.asarray(weights @ self.exposure)

    def in_blocks(self, by_member: Floats) -> csr_array:
        """Times the series' rows laid end to end, this gives each member's product with its series' row."""
        members, width = by_member.shape
        columns = (self.series * width).astype(np.int32)[:, None] + np.arange(width, dtype=np.int32)
        starts = np.arange(members + 1, dtype=np.int32) * width
        return csr_array((by_member.ravel(), columns.ravel(), starts), shape=(members, self.size * width))

    def only(self, chosen: Bools) -> Self:
        if chosen.all():
            return self
        rows = chosen[self.series]
        series = (np.cumsum(chosen) - 1)[self.series[rows]]
        return type(self)(
            int(chosen.sum()), series, self.failures[rows], self.exposure[rows], self.shape[rows]
        )

    def merged(self, bins: int) -> Self:
        """With every `bins` columns made one."""
        return replace(self, failures=merged(self.failures, bins), exposure=merged(self.exposure, bins))


def merged(values: Floats, bins: int) -> Floats:
    width = values.shape[1]
    if bins == 1:
        return values
    if width % bins == 0:
        return np.asarray(values.reshape(-1, bins) @ np.ones(bins)).reshape(len(values), width // bins)
    return values @ np.eye(-(-width // bins))[np.arange(width) // bins]


def level_shape(series: Ints, counts: Floats, exposure: Floats, size: int) -> Floats:
    """1 / variance of the members' levels, by moments under a flat rate.

    A true trend inflates the variance, which errs toward comparing each asset with itself alone.
    """

    def total(values: ArrayLike) -> Floats:
        return sum_by(series, values, size)

    expected = exposure * ratio(total(counts), total(exposure), 0)[series]
    excess = total(ratio((counts - expected) ** 2, expected, 0) - (exposure > 0)) + 1
    room = total(expected) - ratio(total(expected**2), total(expected), 0)
    variance = ratio(excess, np.where(room > 1e-9, room, 0), 0)
    return np.asarray(1 / np.maximum(variance, _LEAST_VARIANCE)[series])


def fit_levels(cells: Cells, exposure: Floats, failures: Floats) -> tuple[Floats, Floats, Floats]:
    """Rates, members' levels and log-likelihood, by parameter-expanded EM.

    `exposure` is by member and segment, and `failures` by series and segment. The log-likelihood is
    Σ N log(rate) − Σ (n + shape) log(shape + Σ rate × exposure).
    """
    shape, series = cells.shape, cells.series
    weight, prior = cells.counts + shape, sum_by(series, shape, cells.size)
    spread = cells.in_blocks(exposure)
    gather = spread.T
    rates = ratio(failures, cells.total(exposure), 0)
    for _ in range(_MOST_ITERATIONS if len(series) > cells.size else 1):
        levels = ratio(weight, shape + spread @ rates.ravel(), 0)
        mean = ratio(sum_by(series, levels * shape, cells.size), prior, 1)
        before, rates = rates, ratio(failures * mean[:, None], (gather @ levels).reshape(rates.shape), 0)
        if (np.abs(rates - before) <= _SETTLED * rates).all():
            break
    expected = shape + spread @ rates.ravel()
    fit = xlogy(failures, np.where(rates > 0, rates, 1)).sum(axis=1)
    fit -= cells.total(weight * np.log(np.where(expected > 0, expected, 1)))
    return rates, ratio(weight, expected, 0), fit


def free_fit(cells: Cells, merge: int) -> tuple[Floats, Floats]:
    """Rates free in every `merge` bins, and levels. Those of a flat rate would absorb any trend."""
    failures = merged(cells.total(cells.failures), merge)
    rates, levels, _ = fit_levels(cells, merged(cells.exposure, merge), failures)
    return rates, levels


def member_dispersion(cells: Cells) -> Floats:
    """Variance over mean of counts, from how each member's failures split between neighbouring bins."""
    exposure = cells.exposure
    pair = cells.failures[:, 1:] + cells.failures[:, :-1]
    share = ratio(exposure[:, 1:], exposure[:, 1:] + exposure[:, :-1], 0)
    variance = pair * share * (1 - share)
    squares = (cells.failures[:, 1:] - pair * share) ** 2 * (variance > 0)
    return np.maximum(ratio(cells.total(squares.sum(axis=1)), cells.total(variance.sum(axis=1)), 1), 1)


def running(values: Floats) -> Floats:
    """Sums along each row up to every edge, from 0."""
    sums = np.zeros((len(values), values.shape[1] + 1))
    np.cumsum(values, axis=1, out=sums[:, 1:])
    return sums


def at(values: Floats, columns: Ints) -> Floats:
    """`np.take_along_axis` for columns that are not negative, and quicker."""
    return np.asarray(values.take(columns + np.arange(len(values))[:, None] * values.shape[1]))


def between(sums: Floats, cuts: Ints) -> Floats:
    ends = at(sums, cuts)
    return ends[:, 1:] - ends[:, :-1]
