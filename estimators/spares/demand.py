"""The law of the number of spares used: negative binomial, Poisson or binomial, by its mean and variance."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from estimators.arrays import Floats, Ints, cumsum_within, max_by, ratio, sum_by

_TINY = 1e-9


@dataclass(frozen=True)
class Demand:
    """By part. A count of mean m has the variance m + dispersion * m ** 2, over any span.

    Dispersion is 0 for Poisson demand, positive where the rate is in doubt, and −1/n where wear makes
    demand as regular as n parts that each fail at most once.
    """

    per_day: Floats
    dispersion: Floats

    @classmethod
    def poisson(cls, per_day: ArrayLike) -> Self:
        rate = np.atleast_1d(np.asarray(per_day, dtype=np.float64))
        return cls(rate, np.zeros_like(rate))

    @classmethod
    def of_moments(cls, mean: Floats, variance: Floats, days: Floats) -> Self:
        """It holds for spans up to `days`. A binomial's n is rounded up, which errs towards more stock."""
        dispersion = ratio(variance - mean, mean**2, 0)
        regular = dispersion < -_TINY
        parts = np.ceil(ratio(1, -dispersion, 1) - _TINY)
        return cls(mean / days, np.where(regular, -1 / np.maximum(parts, 1), dispersion.clip(min=0)))

    def thinned(self, share: ArrayLike) -> Self:
        """The demand of one store that each call goes to with this chance."""
        return type(self)(self.per_day * np.asarray(share), self.dispersion)

    def after_quiet(self, days: Floats) -> tuple[Floats, Self]:
        """The chance of no demand in `days`, and the demand at other times given that."""
        mean = self.per_day * days
        extra = np.maximum(self.dispersion * mean, _TINY - 1)
        shrunk = ratio(np.abs(np.log1p(extra)), np.abs(extra), 1)
        return np.exp(-mean * shrunk), type(self)(self.per_day / (1 + extra), self.dispersion)

    def most(self, days: Floats) -> Ints:
        """A count that is as good as never passed."""
        mean = self.per_day * days
        scatter = 1 + self.dispersion.clip(min=0) * mean
        return np.asarray(np.ceil(mean + 7 * np.sqrt(mean * scatter) + 20 * scatter), dtype=np.int64)

    def chances(self, days: Floats, part: Ints, count: Ints) -> Floats:
        """P(count), where each part's counts run from 0 to `most`, by Panjer's recursion."""
        mean, dispersion = (self.per_day * days)[part], self.dispersion[part]
        growth = (1 + dispersion * (count - 1)).clip(min=0) / np.maximum(1 + dispersion * mean, _TINY)
        with np.errstate(divide="ignore"):
            steps = np.log(np.where(count > 0, mean * growth / np.maximum(count, 1), 1))
        logs = cumsum_within(part, steps)
        weight = np.exp(logs - max_by(part, logs, len(self.per_day))[part])
        return ratio(weight, sum_by(part, weight, len(self.per_day))[part])
