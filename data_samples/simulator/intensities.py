"""Failure intensities by age. Each gives the age at which its mean count reaches a number."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Constant:
    mtbf: float

    def age_at(self, count: Floats) -> Floats:
        return count * self.mtbf


@dataclass(frozen=True)
class PowerLaw:
    """The mean count is (age / scale) ** shape."""

    shape: float
    scale: float

    def age_at(self, count: Floats) -> Floats:
        return self.scale * np.power(count, 1 / self.shape)


@dataclass(frozen=True)
class Piecewise:
    """One MTBF for each period of life; `boundaries` are the ages between the periods."""

    mtbfs: tuple[float, ...]
    boundaries: tuple[float, ...]

    def __post_init__(self) -> None:
        if len(self.mtbfs) != len(self.boundaries) + 1 or np.any(np.diff([0, *self.boundaries]) <= 0):
            raise ValueError("Piecewise needs rising positive boundaries, and one MTBF more than those.")

    def age_at(self, count: Floats) -> Floats:
        ages, counts = self._knots()
        return _broken_line(count, counts, ages, last_slope=self.mtbfs[-1])

    def _knots(self) -> tuple[Floats, Floats]:
        ages = np.array([0.0, *self.boundaries])
        return ages, np.append(0.0, np.cumsum(np.diff(ages) / self.mtbfs[:-1]))


def _broken_line(x: Floats, xs: Floats, ys: Floats, last_slope: float) -> Floats:
    beyond: Floats = np.maximum(x - xs[-1], 0.0)
    return np.interp(x, xs, ys) + beyond * last_slope


Intensity = Constant | PowerLaw | Piecewise
