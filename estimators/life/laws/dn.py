"""The DN law (inverse Gaussian): P(t) = Φ(−z) − exp(2/shape²)·Φ(−w), with z and w as for DM.

`scale` is the mean and `shape` the coefficient of variation. Coordinates: a = ln scale, b = ln shape.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from estimators.arrays import Floats
from estimators.life.laws.dm import DM, scores
from estimators.life.laws.gaussian import log_bell, mills
from estimators.life.laws.law import Law, Terms, Values


@dataclass(frozen=True)
class DN(Law):
    shape: Values
    scale: Values
    name = "dn"

    def _log_survival(self, age: Floats) -> Floats:
        z, w = scores(age, self.shape, self.scale)
        return _log_tail(z, mills(w))

    def _log_density(self, age: Floats) -> Floats:
        z, _ = scores(age, self.shape, self.scale)
        return np.where(age == 0, -np.inf, log_bell(z) + np.log(np.sqrt(self.scale / age) / self.shape / age))

    def _quantile(self, share: Floats) -> Floats:
        # The share failed lies between DM's and twice that, which brackets the answer.
        twin, target = DM(self.shape, self.scale), np.log1p(-share)
        low, high = twin.quantile(share / 2), twin.quantile(share)
        for _ in range(52):
            middle = np.sqrt(low) * np.sqrt(high)
            early = self._log_survival(middle) > target
            low, high = np.where(early, middle, low), np.where(early, high, middle)
        return high

    def _mean_life(self) -> Values:
        return self.scale

    @classmethod
    def at(cls, a: Floats, b: Floats, typical_age: Floats) -> Self:
        return cls(np.exp(b), typical_age * np.exp(a))

    @staticmethod
    def start(spread: Floats, failed_share: Floats) -> tuple[Floats, Floats]:
        a, b = DM.start(spread, failed_share)
        return a + np.log1p(np.exp(2 * b) / 2), b

    @staticmethod
    def constants(a: Floats, b: Floats) -> Terms:
        return np.exp(b), np.exp(a)

    @staticmethod
    def density_terms(age: Floats, log_age: Floats, constants: Terms) -> Terms:
        shape, scale = constants
        z, w = scores(age, shape, scale)
        product, square = z * w, z * z
        value = log_bell(z) + np.log(np.sqrt(scale / age) / shape)
        return value, (product + 1) / 2, square - 1, (w * w + square) / -4, -product, -2 * square

    @staticmethod
    def survival_terms(age: Floats, log_age: Floats, constants: Terms) -> Terms:
        shape, scale = constants
        z, w = scores(age, shape, scale)
        ratio, c = mills(w), 4 / shape**2
        value = _log_tail(z, ratio)
        bell = np.exp(log_bell(z) - value)
        by_a = bell * np.sqrt(scale / age) / shape
        by_b = c * bell * ratio - 2 * by_a
        cross = by_a * (z * z - 1)
        by_bb = c * bell * (w - (c + 2) * ratio) - 2 * cross - by_b * by_b
        return value, by_a, by_b, by_a * ((1 + z * w) / 2 - by_a), cross - by_a * by_b, by_bb


def _log_tail(z: Floats, mills_of_w: Floats) -> Floats:
    log_density, ratio = log_bell(z), mills(np.abs(z))
    early = np.log1p(-np.exp(log_density) * (ratio + mills_of_w))
    return np.where(z < 0, early, log_density + np.log(np.maximum(ratio - mills_of_w, 0)))
