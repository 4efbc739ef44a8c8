"""The shapes that a path may have, each as three regressors of x."""

import numpy as np

from estimators.arrays import Floats
from estimators.drift.readings import Readings

SHAPES = ("linear", "quadratic", "cubic", "exponential")
# Columns of `regressors` that each shape uses, and how many of its three count.
COLUMNS = np.array([[0, 1, 2], [0, 1, 2], [0, 1, 2], [3, 4, 2]])
USED = np.array([1, 2, 3, 2])
# Wear speeds up more often than it slows: the prior mean of the exponential rate, in prior deviations.
LEANING = 0.8
_RATES = np.array([-6, -4, -2.5, -1.5, -0.5, 0.5, 1.5, 2.5, 4, 6, 9])


def regressors(x: Floats, rate: Floats, usual_rate: Floats) -> list[Floats]:
    """Three powers, and the exponential linearised about `rate`, with coefficients b and b·(rate − usual)."""
    middle = x + 0.5
    grown = np.expm1(np.minimum(rate * middle, 60))
    size = 2 * np.sinh(rate / 2)
    curve = grown / size
    by_rate = (middle * (grown + 1) - curve * np.cosh(rate / 2)) / size
    square = middle * middle
    return [middle, square, square * middle, curve - (rate - usual_rate) * by_rate, by_rate]


def exponential_rate(readings: Readings, prior_sd: Floats) -> Floats:
    """The rate over one span, by penalised least squares: a grid, then steps that halve."""
    total = (readings.centred(readings.y) ** 2).sum(axis=1)

    def loss(rate: Floats) -> Floats:
        explained = readings.regress(np.exp(rate[:, None] * readings.x))[1]
        left = np.maximum(total - explained, 1e-12 * total + 1e-300)
        return np.asarray((readings.count - 2) * np.log(left) + (rate / prior_sd - LEANING) ** 2)

    losses = np.array([loss(np.full(len(total), rate)) for rate in _RATES])
    rate, least = _RATES[losses.argmin(axis=0)], losses.min(axis=0)
    for step in (0.6, 0.27, 0.12, 0.055):  # No sum of these lands on 0, where the curve is 0/0.
        for tried in (rate - step, rate + step):
            found = loss(tried)
            rate, least = np.where(found < least, tried, rate), np.minimum(found, least)
    return np.asarray(rate)
