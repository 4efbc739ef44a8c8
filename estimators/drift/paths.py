"""Fitted paths, and what they predict."""

from dataclasses import dataclass, fields
from functools import cached_property
from typing import Self

import numpy as np
from scipy.special import stdtrit

from estimators.arrays import Bools, Floats, Ints
from estimators.drift.shapes import COLUMNS, USED, regressors

# No shape holds for ever: the relative error of each one's predicted change, one span ahead.
_DEPARTURE = np.array([0.03, 0.25, 0.25, 0.25])


@dataclass(frozen=True)
class Paths:
    """Arrays by path, then by shape. Inside, age is in spans from `end` and values count from `origin`."""

    end: Floats
    span: Floats
    origin: Floats
    rate: Floats
    usual_rate: Floats
    freedom: Floats
    weight: Floats
    coefficients: Floats
    covariance: Floats
    wander: Floats
    error: Floats

    def take(self, rows: Ints | Bools) -> Self:
        return type(self)(*(getattr(self, field.name)[rows] for field in fields(self)))

    @property
    def best(self) -> Ints:
        return np.asarray(self.weight.argmax(axis=1))

    def of_best(self, by_shape: Floats) -> Floats:
        return np.asarray(by_shape[self.best, np.arange(len(self.end))])

    def spans(self, age: Floats) -> Floats:
        return (age - self.end[:, None]) / self.span[:, None]

    def at(self, age: Floats) -> tuple[Floats, Floats]:
        """Each shape's mean and variance of the true value, by shape, path and that path's ages."""
        x = self.spans(age)
        mean, variance = self._combine(np.ones_like(x), self._regressors(x))
        now, slope = self._present
        # A fitted bend would turn back, and wear does not: it slows at most to a logarithm's pace.
        slowest = now + slope * np.log1p(x.clip(min=0))
        mean = np.where((x > 0) & (slope * (mean - slowest) < 0), slowest, mean)
        departure = _DEPARTURE[:, None, None] * (mean - now) * np.sqrt(x.clip(0, 1.5))
        return mean + self.origin[:, None], variance + self.wander.T[..., None] * np.abs(x) + departure**2

    def change(self, start: Floats, stop: Floats) -> tuple[Floats, Floats]:
        """Each shape's mean and variance of the change between two ages, wandering aside."""
        before, after = (self._regressors(self.spans(age[:, None])) for age in (start, stop))
        moved = [b - a for a, b in zip(before, after, strict=True)]
        mean, variance = self._combine(np.zeros_like(moved[0]), moved)
        return mean[..., 0], variance[..., 0]

    def band(self, age: Floats) -> tuple[Floats, Floats, Floats]:
        """The weighted path, and a 95% band from the shapes' joint spread."""
        mean, variance = self.at(age)
        weight = self.weight.T[..., None]
        middle = (weight * mean).sum(axis=0)
        spread = np.sqrt((weight * (variance + (mean - middle) ** 2)).sum(axis=0))
        half = stdtrit(self.freedom, 0.975)[:, None] * spread
        return middle, middle - half, middle + half

    def normal_score(self, score: Floats) -> Floats:
        """The normal score with the tail of Student's (Wallace's approximation); paths on the second axis."""
        freedom = self.freedom.reshape(-1, *[1] * (score.ndim - 2))
        size = np.sqrt(freedom * np.log1p(score * score / freedom)) * (8 * freedom + 1) / (8 * freedom + 3)
        return np.asarray(np.copysign(size, score))

    @cached_property
    def _present(self) -> tuple[Floats, Floats]:
        """Each shape's value and slope at the last reading."""
        x = np.tile([-1e-3, 0], (len(self.end), 1))
        mean = self._combine(np.ones_like(x), self._regressors(x))[0]
        return mean[..., 1:], np.diff(mean) / 1e-3

    def _regressors(self, x: Floats) -> list[Floats]:
        return regressors(x, self.rate[:, None], self.usual_rate[:, None])

    def _combine(self, constant: Floats, columns: list[Floats]) -> tuple[Floats, Floats]:
        mean, variance = np.zeros((2, len(USED), *constant.shape))
        for shape, used in enumerate(USED):
            terms = [constant, *(columns[column] for column in COLUMNS[shape, :used])]
            covariance = self.covariance[:, shape, :, :, None]
            for i, term in enumerate(terms):
                mean[shape] += self.coefficients[:, shape, i, None] * term
                earlier = sum(2 * covariance[:, i, j] * terms[j] for j in range(i))
                variance[shape] += term * (covariance[:, i, i] * term + earlier)
        return mean, variance.clip(min=1e-200)
