"""P(t) = exp(−(t/scale)^shape). Coordinates: ln(−ln P) = e^b·ln t − a."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import gammaln, xlogy

from estimators.arrays import Floats
from estimators.life.laws.law import Law, Terms, Values


@dataclass(frozen=True)
class Weibull(Law):
    shape: Values
    scale: Values
    name = "weibull"

    def _log_survival(self, age: Floats) -> Floats:
        return -((age / self.scale) ** self.shape)

    def _log_density(self, age: Floats) -> Floats:
        log_hazard: Floats = np.log(self.shape / self.scale) + xlogy(self.shape - 1, age / self.scale)
        return log_hazard + self._log_survival(age)

    def _quantile(self, share: Floats) -> Floats:
        return self.scale * (-np.log1p(-share)) ** (1 / self.shape)

    def _mean_life(self) -> Values:
        return np.asarray(np.exp(np.log(self.scale) + gammaln(1 + 1 / self.shape)))

    @classmethod
    def at(cls, a: Floats, b: Floats, typical_age: Floats) -> Self:
        return cls(np.exp(b), typical_age * np.exp(a * np.exp(-b)))

    @staticmethod
    def start(spread: Floats, failed_share: Floats) -> tuple[Floats, Floats]:
        return -np.log(-np.log1p(-0.88 * failed_share)), np.log(1.2 / spread)

    @staticmethod
    def constants(a: Floats, b: Floats) -> Terms:
        return a, np.exp(b), b - a

    @staticmethod
    def density_terms(age: Floats, log_age: Floats, constants: Terms) -> Terms:
        a, shape, level = constants
        u = shape * log_age
        hazard = np.exp(u - a)
        cross = hazard * u
        slope = u - cross
        return level + u - hazard, hazard - 1, slope + 1, -hazard, cross, slope - cross * u

    @staticmethod
    def survival_terms(age: Floats, log_age: Floats, constants: Terms) -> Terms:
        a, shape, _ = constants
        u = shape * log_age
        hazard = np.exp(u - a)
        cross, value = hazard * u, -hazard
        return value, hazard, -cross, value, cross, cross * (-1 - u)
