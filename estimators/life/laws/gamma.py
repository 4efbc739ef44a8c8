"""P(t) = Q(shape, t/scale), the upper incomplete gamma. Coordinates: a = ln mean, b = ln shape."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import digamma, gammainc, gammaincc, gammaincinv, gammaln, xlogy, zeta

from estimators.arrays import Floats
from estimators.life.laws.law import Law, Terms, Values

# Q has no closed derivative by its shape, so that one is a central difference.
_STEP = 2e-4


@dataclass(frozen=True)
class Gamma(Law):
    shape: Values
    scale: Values
    name = "gamma"
    reach = ((-700, -7), (100, 45))

    def _log_survival(self, age: Floats) -> Floats:
        return _log_upper(self.shape, age / self.scale)

    def _log_density(self, age: Floats) -> Floats:
        x = age / self.scale
        return np.asarray(xlogy(self.shape - 1, x) - x - gammaln(self.shape) - np.log(self.scale))

    def _quantile(self, share: Floats) -> Floats:
        return np.asarray(self.scale * gammaincinv(self.shape, share))

    def _mean_life(self) -> Values:
        return self.shape * self.scale

    @classmethod
    def at(cls, a: Floats, b: Floats, typical_age: Floats) -> Self:
        return cls(np.exp(b), typical_age * np.exp(a - b))

    @staticmethod
    def start(spread: Floats, failed_share: Floats) -> tuple[Floats, Floats]:
        shape = np.maximum(1 / spread**2 + 0.5 / np.maximum(spread, 1), 0.5)
        return np.log(shape / gammaincinv(shape, failed_share)), np.log(shape)

    @staticmethod
    def constants(a: Floats, b: Floats) -> Terms:
        k = np.exp(b)
        # Stirling's series, where the plain differences would lose their digits.
        large = k > 1e3
        level = np.where(large, (b - np.log(2 * np.pi)) / 2 - 1 / (12 * k), k * (b - 1) - gammaln(k))
        slope = np.where(large, 0.5 + 1 / (12 * k), k * (b - digamma(k)))
        bend = np.where(large, -1 / (12 * k), slope + k * (1 - k * zeta(2, k)))
        return a, k, level, slope, bend

    @staticmethod
    def density_terms(age: Floats, log_age: Floats, constants: Terms) -> Terms:
        a, k, level, slope, bend = constants
        excess = k * np.expm1(log_age - a)
        core = k * (log_age - a) - excess
        return core + level, excess, core + slope, -excess - k, excess, core + bend

    @staticmethod
    def survival_terms(age: Floats, log_age: Floats, constants: Terms) -> Terms:
        k, relative = constants[1], np.exp(log_age - constants[0])
        below, value, above = (_log_upper(s, s * relative) for s in (k / np.exp(_STEP), k, k * np.exp(_STEP)))
        by_b, by_bb = (above - below) / (2 * _STEP), (above - 2 * value + below) / _STEP**2
        density = Gamma.density_terms(age, log_age, constants)
        hazard = np.exp(density[0] - value)
        return value, hazard, by_b, hazard * (density[1] - hazard), hazard * (density[2] - by_b), by_bb


def _log_upper(shape: Values, at: Floats) -> Floats:
    k, x = np.broadcast_arrays(shape, at)
    value = np.empty(x.shape)
    # The lower function is the quicker, and exact enough while the upper is not small.
    early = x < k + 2 * np.sqrt(k) + np.minimum(10 * k, 2)
    value[early] = np.log1p(-gammainc(k[early], x[early]))
    value[~early] = np.log(gammaincc(k[~early], x[~early]))
    far = (value < -600) & np.isfinite(x)
    if far.any():
        k, x = k[far], x[far]
        fraction = np.zeros_like(x)
        for n in range(12, 0, -1):  # Legendre's continued fraction
            fraction = n * (k - n) / (x + 2 * n + 1 - k + fraction)
        value[far] = k * np.log(x) - x - gammaln(k) - np.log(x + 1 - k + fraction)
    return value
