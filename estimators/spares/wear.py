"""The mean and variance of the failures of wearing parts, from their present ages and a Weibull fit."""

from functools import cache

import numpy as np
from numpy.polynomial.legendre import leggauss
from scipy.special import gamma

from estimators.arrays import Floats, Ints, sum_by
from estimators.life.laws import Weibull

_SHAPES = np.geomspace(0.7, 20, 85)
_STEP, _STEPS = 0.025, 200  # in mean lives
# Four points with the mean and covariance of a standard normal pair.
_SCORES = np.array([[1.0, 1], [1, -1], [-1, 1], [-1, -1]])


def failures_ahead(
    law: Weibull, covariance: Floats, failures: Floats, series: Ints, age: Floats, ahead: Floats
) -> tuple[Floats, Floats]:
    """The first three, and the results, are by series; the rest are by fitted part, with `ahead` its use.

    A failed part is replaced by a new one, which may fail too. The variance includes the fit's doubt.
    """
    size = len(failures)
    # The normal approximation is too narrow on few failures.
    widened = covariance * ((failures + 1) / np.maximum(failures - 3, 1))[:, None, None]
    means, variances = np.empty((2, len(_SCORES), size))
    for node, scores in enumerate(_SCORES):
        drawn = law.drawn(widened, scores).parameters()
        shape, scale = drawn["shape"].clip(_SHAPES[0], _SHAPES[-1]), drawn["scale"][series]
        mean, square = _moments(shape, series, age / scale, ahead / scale)
        means[node], variances[node] = sum_by(series, mean, size), sum_by(series, square - mean**2, size)
    return means.mean(axis=0), variances.mean(axis=0).clip(min=0) + means.var(axis=0)


def _moments(shapes: Floats, series: Ints, age: Floats, ahead: Floats) -> tuple[Floats, Floats]:
    """Of each part's count, at scale 1: the first failure, then a new part's renewals in what is left."""
    shape, life = shapes[series], gamma(1 + 1 / shapes)[series]
    row = np.abs(np.log(shapes[:, None] / _SHAPES)).argmin(axis=1)[series]
    spent = age**shape
    first = -np.expm1(spent - (age + ahead) ** shape)
    mean, square = first.copy(), first.copy()
    for point, weight in zip(*leggauss(4), strict=True):
        fails_at = (spent - np.log1p(-first * (point + 1) / 2)) ** (1 / shape)
        later, variance = _renewals(row, (age + ahead - fails_at).clip(min=0) / life)
        mean += first * weight / 2 * later
        square += first * weight / 2 * (variance + later * (later + 2))
    return mean, square


def _renewals(row: Ints, lives: Floats) -> tuple[Floats, Floats]:
    """Beyond the table, the mean and the variance follow their straight asymptotes."""
    means, variances, variation = _renewal_table()
    steps = np.minimum(lives / _STEP, _STEPS - 1)
    whole = steps.astype(np.int64)
    at, part, beyond = row * (_STEPS + 1) + whole, steps - whole, lives - steps * _STEP
    mean, variance = (table[at] * (1 - part) + table[at + 1] * part for table in (means, variances))
    return mean + beyond, variance + beyond * variation[row]


@cache
def _renewal_table() -> tuple[Floats, Floats, Floats]:
    """By shape and time, flattened: M = F + M∗F and E[N²] = F + (2M + E[N²])∗F, by the trapezoid rule."""
    life = gamma(1 + 1 / _SHAPES)
    failed = -np.expm1(-((np.arange(_STEPS + 2) * _STEP * life[:, None]) ** _SHAPES[:, None]))
    mass = np.diff(failed, axis=1, prepend=0)
    weight = (mass[:, :-1] + mass[:, 1:]) / 2
    mean, square = np.zeros((2, len(_SHAPES), _STEPS + 1))
    for now in range(1, _STEPS + 1):
        lagged, own = weight[:, now:0:-1], weight[:, 0]
        mean[:, now] = (failed[:, now] + (lagged * mean[:, :now]).sum(axis=1)) / (1 - own)
        earlier = (lagged * square[:, :now]).sum(axis=1)
        square[:, now] = (2 * mean[:, now] - failed[:, now] + earlier) / (1 - own)
    return mean.ravel(), (square - mean**2).ravel(), gamma(1 + 2 / _SHAPES) / life**2 - 1
