"""P(t) = exp(−t/scale). Coordinates: a = ln scale; b is unused."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from estimators.arrays import Floats
from estimators.life.laws.law import Law, Terms, Values


@dataclass(frozen=True)
class Exponential(Law):
    scale: Values
    name = "exponential"

    def _log_survival(self, age: Floats) -> Floats:
        return -age / self.scale

    def _log_density(self, age: Floats) -> Floats:
        return -age / self.scale - np.log(self.scale)

    def _quantile(self, share: Floats) -> Floats:
        return -self.scale * np.log1p(-share)

    def _mean_life(self) -> Values:
        return self.scale

    @classmethod
    def at(cls, a: Floats, b: Floats, typical_age: Floats) -> Self:
        return cls(typical_age * np.exp(a))

    @staticmethod
    def start(spread: Floats, failed_share: Floats) -> tuple[Floats, Floats]:
        return -np.log(-np.log1p(-failed_share)), np.zeros_like(spread)

    @staticmethod
    def constants(a: Floats, b: Floats) -> Terms:
        return a, np.exp(-a)

    @staticmethod
    def density_terms(age: Floats, log_age: Floats, constants: Terms) -> Terms:
        hazard, zero = age * constants[1], np.zeros_like(age)
        return log_age - constants[0] - hazard, hazard - 1, zero, -hazard, zero, zero

    @staticmethod
    def survival_terms(age: Floats, log_age: Floats, constants: Terms) -> Terms:
        hazard, zero = age * constants[1], np.zeros_like(age)
        return -hazard, hazard, zero, -hazard, zero, zero
