"""lg N = intercept − slope·x with normal scatter, where x is lg σ (power) or σ (semilog)."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import logsumexp, ndtri

from estimators.arrays import Floats
from estimators.given import positive
from estimators.status import demand

Form = Literal["power", "semilog"]
_LN10 = math.log(10)


def abscissa(form: Form, stress: ArrayLike) -> Floats:
    values = positive("A stress", stress)
    return np.log10(values) if form == "power" else values


def normal_score(survival: float) -> float:
    demand(0 < survival < 1, "The probability of survival", survival, "above 0 and below 1")
    return -float(ndtri(survival))


@dataclass(frozen=True)
class Curve:
    """In the power form, σᵐN = const, the slope is m. `scatter` is the standard deviation of lg N."""

    form: Form
    slope: float
    intercept: float = 0.0
    scatter: float = 0.0

    def __post_init__(self) -> None:
        positive("The curve's slope", self.slope)
        demand(0 <= self.scatter < math.inf, "The scatter", self.scatter, "0 or more")

    def through(self, stress: float, cycles: float) -> "Curve":
        """The curve of this slope and scatter with that median life at that stress."""
        intercept = np.log10(positive("A life", cycles)) + self.slope * abscissa(self.form, stress)
        return Curve(self.form, self.slope, intercept.item(), self.scatter)

    def life(self, stress: ArrayLike, survival: float = 0.5) -> Floats:
        """The cycles that this share of parts outlive."""
        median = self.intercept - self.slope * abscissa(self.form, stress)
        with np.errstate(over="ignore"):
            return np.power(10.0, median + self.scatter * normal_score(survival))

    def equivalent_stress(self, stress: ArrayLike, cycles: ArrayLike) -> float:
        """The steady stress that does a block's damage in as many cycles, by Miner's sum."""
        weights, damage = self._damage(stress, cycles)
        return self._stress(float(logsumexp(damage) - np.log(weights.sum())) / (_LN10 * self.slope))

    def damage_shares(self, stress: ArrayLike, cycles: ArrayLike) -> Floats:
        _, damage = self._damage(stress, cycles)
        return np.asarray(np.exp(damage - logsumexp(damage)))

    def stress_at_speed(self, stress: float, factor: float) -> float:
        """The stress that keeps the life in hours when cycles come `factor` times as fast."""
        shift = np.log10(positive("The speed factor", factor)) / self.slope
        kept = self._stress((abscissa(self.form, stress) - shift).item())
        demand(kept > 0, "The speed factor", factor, "low enough for some stress to keep the life")
        return kept

    def _damage(self, stress: ArrayLike, cycles: ArrayLike) -> tuple[Floats, Floats]:
        x, weights = abscissa(self.form, stress), positive("A step's cycles", cycles)
        demand(len(weights) == len(x) > 0, "The number of cycle counts", len(weights), "one for each stress")
        return weights, np.log(weights) + _LN10 * self.slope * x

    def _stress(self, x: float) -> float:
        return math.pow(10, x) if self.form == "power" else x
