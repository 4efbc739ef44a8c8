"""P(t) = Φ((mu − ln t)/sigma). Coordinates: z = e^b·ln t − sinh a."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import log_ndtr, ndtri

from estimators.arrays import Floats
from estimators.life.laws.gaussian import line_constants, line_density, line_survival, log_bell
from estimators.life.laws.law import Law, Terms, Values


@dataclass(frozen=True)
class Lognormal(Law):
    mu: Values
    sigma: Values
    name = "lognormal"
    signed = ("mu",)
    reach = ((-5.5, -30), (700, 30))

    def _log_survival(self, age: Floats) -> Floats:
        return log_ndtr((self.mu - np.log(age)) / self.sigma)

    def _log_density(self, age: Floats) -> Floats:
        value = log_bell((np.log(age) - self.mu) / self.sigma) - np.log(self.sigma * age)
        return np.where(age == 0, -np.inf, value)

    def _quantile(self, share: Floats) -> Floats:
        return np.exp(self.mu + self.sigma * ndtri(share))

    def _mean_life(self) -> Values:
        return np.exp(self.mu + np.square(self.sigma) / 2)

    @classmethod
    def at(cls, a: Floats, b: Floats, typical_age: Floats) -> Self:
        return cls(np.log(typical_age) + np.sinh(a) * np.exp(-b), np.exp(-b))

    @staticmethod
    def start(spread: Floats, failed_share: Floats) -> tuple[Floats, Floats]:
        return np.arcsinh(-ndtri(failed_share)), -np.log(spread)

    @staticmethod
    def constants(a: Floats, b: Floats) -> Terms:
        return line_constants(a, b)

    @staticmethod
    def density_terms(age: Floats, log_age: Floats, constants: Terms) -> Terms:
        return line_density(log_age, constants)

    @staticmethod
    def survival_terms(age: Floats, log_age: Floats, constants: Terms) -> Terms:
        return line_survival(log_age, constants)
