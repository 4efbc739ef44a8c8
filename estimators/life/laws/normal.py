"""P(t) = Φ((mean − t)/sd), not cut off at zero. Coordinates: z = e^b·(t − 1) − sinh a."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import log_ndtr, ndtri

from estimators.arrays import Floats
from estimators.life.laws.gaussian import line_constants, line_density, line_survival, log_bell
from estimators.life.laws.law import Law, Terms, Values


@dataclass(frozen=True)
class Normal(Law):
    mean: Values
    sd: Values
    name = "normal"
    signed = ("mean",)
    reach = ((-5.5, -30), (700, 30))

    def _log_survival(self, age: Floats) -> Floats:
        return log_ndtr((self.mean - age) / self.sd)

    def _log_density(self, age: Floats) -> Floats:
        return log_bell((age - self.mean) / self.sd) - np.log(self.sd)

    def _quantile(self, share: Floats) -> Floats:
        return self.mean + self.sd * ndtri(share)

    def _mean_life(self) -> Values:
        return self.mean

    @classmethod
    def at(cls, a: Floats, b: Floats, typical_age: Floats) -> Self:
        return cls(typical_age * (1 + np.sinh(a) * np.exp(-b)), typical_age * np.exp(-b))

    @staticmethod
    def start(spread: Floats, failed_share: Floats) -> tuple[Floats, Floats]:
        return np.arcsinh(-ndtri(failed_share)), -np.log(np.expm1(np.minimum(spread, 20)))

    @staticmethod
    def constants(a: Floats, b: Floats) -> Terms:
        return line_constants(a, b)

    @staticmethod
    def density_terms(age: Floats, log_age: Floats, constants: Terms) -> Terms:
        value, *derivatives = line_density(age - 1, constants)
        return value + log_age, *derivatives

    @staticmethod
    def survival_terms(age: Floats, log_age: Floats, constants: Terms) -> Terms:
        return line_survival(age - 1, constants)
