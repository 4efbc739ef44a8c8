"""Overhaul under minimal repair (Barlow and Hunter, 1960): repairs leave the age, an overhaul resets it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from estimators.arrays import Floats, ratio

DRAWS = 233
_STRIDE = 144  # with DRAWS, a Fibonacci lattice: even cover of two dimensions with no random numbers


def overhaul_age(shape: ArrayLike, scale: ArrayLike, planned: ArrayLike, failure: ArrayLike) -> Floats:
    """T = scale·(Cp / (Cf·(shape − 1)))^(1/shape); infinite where failures do not quicken or cost nothing."""
    shape = np.asarray(shape, np.float64)
    age: Floats = np.asarray(scale) * ratio(planned, np.asarray(failure) * (shape - 1), np.inf) ** (1 / shape)
    return age


@dataclass(frozen=True)
class Ageing:
    """Power laws, with mean count (age / scale)^shape. Arguments broadcast against the laws."""

    shape: Floats
    scale: Floats

    def failures(self, age: ArrayLike) -> Floats:
        count: Floats = (np.asarray(age) / self.scale) ** self.shape
        return count

    def cost_rate(self, age: ArrayLike, planned: float, failure: float) -> Floats:
        """Per unit of use, in the long run, with an overhaul at every `age`."""
        return ratio(planned + failure * self.failures(age), age)

    def break_even(self, age: ArrayLike) -> Floats:
        """The price of an overhaul, in failures, at which `age` is the best time for it."""
        return (self.shape - 1) * self.failures(age)


def plausible_ageing(
    shape: float,
    shape_lo: float,
    shape_hi: float,
    failures: float,
    entry: Floats,
    exit: Floats,
    spread: float,
) -> Ageing:
    """Laws that fit `failures` in the windows; the first is the best. `spread` is the assets' variance."""
    steps = np.arange(DRAWS)
    first, second = (np.append(0, ndtri((order + 0.5) / DRAWS)) for order in (steps, steps * _STRIDE % DRAWS))
    shapes = shape * np.where(first < 0, shape / shape_lo, shape_hi / shape) ** (first / 1.96)
    counts = failures * np.exp(second * np.sqrt(1 / failures + spread / len(exit)))
    oldest = exit.max()
    offset = ((exit[:, None] / oldest) ** shapes - (entry[:, None] / oldest) ** shapes).sum(0)
    return Ageing(shapes, oldest * (offset / counts) ** (1 / shapes))
