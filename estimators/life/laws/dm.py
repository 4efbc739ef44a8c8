"""The DM law (Birnbaum-Saunders): P(t) = Φ(−z), z = (√(t/scale) − √(scale/t))/shape.

`scale` is the median. Coordinates: a = ln scale, b = ln shape.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import log_ndtr, ndtri

from estimators.arrays import Floats
from estimators.life.laws.gaussian import log_bell, tail
from estimators.life.laws.law import Law, Terms, Values


def scores(age: Floats, shape: Values, scale: Values) -> tuple[Floats, Floats]:
    """z, and w: the same with the roots added."""
    root = np.sqrt(age / scale)
    return (root - 1 / root) / shape, (root + 1 / root) / shape


@dataclass(frozen=True)
class DM(Law):
    shape: Values
    scale: Values
    name = "dm"
    late_entry_starts = ((-4, 2), (2, 1))

    def _log_survival(self, age: Floats) -> Floats:
        return log_ndtr(-scores(age, self.shape, self.scale)[0])

    def _log_density(self, age: Floats) -> Floats:
        z, w = scores(age, self.shape, self.scale)
        return np.where(age == 0, -np.inf, log_bell(z) + np.log(w / (2 * age)))

    def _quantile(self, share: Floats) -> Floats:
        return np.asarray(self.scale * np.exp(2 * np.arcsinh(self.shape * ndtri(share) / 2)))

    def _mean_life(self) -> Values:
        return self.scale * (1 + self.shape**2 / 2)

    @classmethod
    def at(cls, a: Floats, b: Floats, typical_age: Floats) -> Self:
        return cls(np.exp(b), typical_age * np.exp(a))

    @staticmethod
    def start(spread: Floats, failed_share: Floats) -> tuple[Floats, Floats]:
        shape = 2 * np.sinh(np.minimum(spread, 10) / 2)
        return -2 * np.arcsinh(shape * ndtri(failed_share) / 2), np.log(shape)

    @staticmethod
    def constants(a: Floats, b: Floats) -> Terms:
        return np.exp(b), np.exp(a)

    @staticmethod
    def density_terms(age: Floats, log_age: Floats, constants: Terms) -> Terms:
        z, w = scores(age, *constants)
        product, lean, square = z * w, z / w, z * z
        by_aa = (1 - lean * lean - w * w - square) / 4
        return log_bell(z) + np.log(w / 2), (product - lean) / 2, square - 1, by_aa, -product, -2 * square

    @staticmethod
    def survival_terms(age: Floats, log_age: Floats, constants: Terms) -> Terms:
        z, w = scores(age, *constants)
        value, first, second = tail(z)
        both = second * z + first
        return value, -first * w / 2, -first * z, (second * w * w + first * z) / 4, both * w / 2, both * z
