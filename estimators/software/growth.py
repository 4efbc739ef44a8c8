"""What a fitted model of reliability growth says of the time to come."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from estimators.arrays import Floats
from estimators.normal import Z95
from estimators.status import demand, require

NO_GROWTH = "Failures are not becoming rarer, so the number of faults has no finite estimate."
_FEWEST, _MOST = 1e-9, 1e9


@dataclass(frozen=True)
class Growth:
    """The failure rate is `rate_per_fault` × `left`; if `rising`, times the time since the last failure."""

    found: float
    left: float
    left_interval: tuple[float, float]
    rate_per_fault: float
    log_likelihood: float
    rising: bool = False
    quiet_time: float = 0.0

    @property
    def total(self) -> float:
        return self.found + self.left

    @property
    def mtbf(self) -> float:
        """If no more faults are mended."""
        rate = self.rate_per_fault * self.left
        if rate == 0:
            return math.inf
        return math.sqrt(math.pi / (2 * rate)) if self.rising else 1 / rate

    def survival(self, mission: float) -> float:
        demand(0 <= mission < math.inf, "The mission", mission, "0 or more")
        exposure = mission * (self.quiet_time + mission / 2) if self.rising else mission
        return math.exp(-self.rate_per_fault * self.left * exposure)

    def left_at_mtbf(self, mtbf: float) -> float:
        demand(0 < mtbf < math.inf, "The target MTBF", mtbf, "above 0")
        return (math.pi / (2 * mtbf**2) if self.rising else 1 / mtbf) / self.rate_per_fault

    def testing_needed(self, left: float) -> float:
        """Until so many faults are left: the mean gap, integrated over the faults to be found."""
        demand(0 < left < math.inf, "The target of faults left", left, "above 0")
        if left >= self.left:
            return 0.0
        if self.rising:
            return math.sqrt(2 * math.pi / self.rate_per_fault) * (math.sqrt(self.left) - math.sqrt(left))
        return math.log(self.left / left) / self.rate_per_fault


def likelihood_interval(profile: Callable[[float], float], left: float) -> tuple[float, float]:
    """The 95% likelihood-ratio interval of the faults left."""
    start = math.log(min(max(left, _FEWEST), _MOST))
    floor = profile(math.exp(start)) - Z95**2 / 2

    def limit(end: float, otherwise: float) -> float:
        if profile(end) >= floor:
            return otherwise
        return math.exp(brentq(lambda x: profile(math.exp(x)) - floor, start, math.log(end)))

    return limit(_FEWEST, 0.0), limit(_MOST, math.inf)


def amounts(values: ArrayLike, name: str, *, whole: bool = False) -> Floats:
    array = np.atleast_1d(np.asarray(values, dtype=np.float64))
    require(np.isfinite(array) & (array >= 0), name, array, "0 or more")
    if whole:
        require(array == np.round(array), name, array, "a whole number")
    return array
