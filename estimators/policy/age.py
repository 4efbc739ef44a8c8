"""Replacement at an age T or at failure costs [Cp·R(T) + Cf·(1 − R(T))] / ∫₀ᵀR in a unit of use.

A law's parameters are (series, version, 1) arrays, the versions spanning the fit's uncertainty.
Ages are (series, age), costs are by series, and results are (series, version, age).
"""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial.legendre import leggauss

from estimators.arrays import Floats, ratio
from estimators.life.laws import Law

_POINTS, _WEIGHTS = leggauss(24)
_GRID = np.geomspace(1e-3, 1, 100)


@dataclass(frozen=True)
class Cycle:
    """From one renewal to the next: the chance that a failure ends it, and its mean length."""

    failing: Floats
    length: Floats

    def cost_rate(self, planned: Floats, failure: Floats) -> Floats:
        cost = planned[:, None, None] * (1 - self.failing) + failure[:, None, None] * self.failing
        return ratio(cost, self.length, np.inf)

    def break_even(self, mean_life: Floats) -> Floats:
        """The Cf/Cp at which this costs as much as running to failure; infinite where it never pays."""
        return ratio(1 - self.failing, self.length / mean_life - self.failing - 1e-9, np.inf)

    def mixed(self) -> "Cycle":
        """Of a practice that uses each of the ages equally often."""
        return Cycle(self.failing.mean(axis=-1, keepdims=True), self.length.mean(axis=-1, keepdims=True))


def cycle(law: Law, ages: Floats) -> Cycle:
    """An infinite age is running to failure."""
    ages = ages[:, None, :]
    end = np.minimum(ages, law.quantile(1 - 1e-9))
    # Squaring the variable smooths the start, where a shape below 1 has an infinite slope.
    length = sum(w * u * law.survival(end * u**2) for u, w in zip((_POINTS + 1) / 2, _WEIGHTS, strict=True))
    never = np.isinf(ages)
    failing = np.where(never, 1, -np.expm1(law.log_survival(end)))
    return Cycle(failing, np.where(never, law.mean_life(), end * length))


def cycles_along(law: Law, ages: Floats) -> Cycle:
    """The same for many close ages that rise from near zero, by Simpson's rule."""
    edges = np.pad(ages, ((0, 0), (1, 0)))[:, None, :]
    alive, between = law.survival(edges), law.survival((edges[..., 1:] + edges[..., :-1]) / 2)
    pieces = np.diff(edges) * (alive[..., 1:] + 4 * between + alive[..., :-1]) / 6
    return Cycle(1 - alive[..., 1:], pieces.cumsum(axis=-1))


def best_age(law: Law, planned: Floats, failure: Floats) -> Floats:
    """The age of least cost on average over the versions; infinite where none beats running to failure."""
    ages = np.median(law.quantile(0.999), axis=1) * _GRID
    rates = cycles_along(law, ages).cost_rate(planned, failure).mean(axis=1)
    best = np.take_along_axis(ages, rates.argmin(axis=1)[:, None], axis=1)
    for step in (_GRID[1] / _GRID[0], 1.015, 1.002):
        near = cycle(law, best * step ** np.array([-1, 0, 1])).cost_rate(planned, failure).mean(axis=1)
        best = best * step ** vertex(near)[:, None]
    pays = rates.min(axis=1) < (1 - 1e-6) * (failure[:, None, None] / law.mean_life()).mean(axis=(1, 2))
    return np.where(pays & (planned < failure), best[:, 0], np.inf)


def vertex(three: Floats) -> Floats:
    """Where, from −1 to 1, the parabola through each row's three values is least."""
    before, middle, after = three.T
    with np.errstate(invalid="ignore"):
        return np.nan_to_num(ratio(before - after, 2 * (before - 2 * middle + after), 0)).clip(-1, 1)
