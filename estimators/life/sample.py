"""Lives made ready for fitting: checked, free of their unit, and summarised once for all laws."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from estimators.arrays import Bools, Floats, max_by, min_by, ratio, sum_by
from estimators.life.likelihood import Likelihood, Rows
from estimators.life.lives import Lives

# An interval narrower than this share of its age is a density times a width.
_NARROW = 1e-6


@dataclass(frozen=True)
class Sample:
    """By series. `likelihood` measures ages in `typical_age`; adding `offset` restores their unit.

    `one_age`: every failure could be at one age that nothing is known to outlive, so that a law
    fits ever better as it narrows. `spread` and `failed_share` are rough, for starting values.
    """

    lives: Lives
    likelihood: Likelihood
    count: Floats
    failures: Floats
    typical_age: Floats
    offset: Floats
    spread: Floats
    failed_share: Floats
    one_age: Bools

    @classmethod
    def of(cls, lives: Lives) -> Self:
        lives.check()
        with np.errstate(all="ignore"):
            return cls._of_usable(_usable(lives))

    @classmethod
    def _of_usable(cls, lives: Lives) -> Self:
        size, series, weight, time, upper = (
            lives.size,
            lives.series,
            lives.count,
            lives.time,
            lives.time_upper,
        )
        failed_weight, middle = weight * lives.failed, (time + upper) / 2
        count, failures = sum_by(series, weight, size), sum_by(series, failed_weight, size)
        log_middle = np.log(middle)
        centre = ratio(sum_by(series, failed_weight * log_middle, size), failures, 0)
        typical, deviation = np.exp(centre), log_middle - centre[series]
        # Survivors tell of the spread only where they outlive the failures.
        telling = np.where(lives.failed, deviation, np.maximum(deviation, 0))
        spread = np.sqrt(
            ratio(sum_by(series, weight * telling**2, size), sum_by(series, weight * (telling != 0), size), 1)
        )
        spread = np.maximum(spread, np.maximum(max_by(series, deviation, size) / 6, 1e-9))

        exact, outlived = lives.failed & ~_wide(lives), time > lives.entry
        per_age = np.log(np.where(upper > time, upper - time, 1)) - log_middle
        offset = sum_by(series, weight * exact * per_age, size)
        last_alive = max_by(series, np.where(outlived, time, 0), size)
        first_dead = min_by(series, np.where(lives.failed, upper, np.inf), size)
        one_age = last_alive <= first_dead * (1 + 1e-12)
        share = ratio(failures, 2 * count, 0.5)
        likelihood = _likelihood(lives, typical)
        return cls(lives, likelihood, count, failures, typical, offset, spread, share, one_age)

    def likelihood_of(self, lives: Lives) -> Likelihood:
        """Of other lives of these series, in this sample's units."""
        with np.errstate(all="ignore"):
            return _likelihood(_usable(lives), self.typical_age)


def _wide(lives: Lives) -> Bools:
    return lives.time_upper - lives.time > _NARROW * lives.time_upper


def _likelihood(lives: Lives, typical_age: Floats) -> Likelihood:
    time, upper, unit, wide = lives.time, lives.time_upper, typical_age[lives.series], _wide(lives)
    exact = lives.failed & ~wide

    def rows(chosen: Bools, *ages: Floats) -> Rows:
        at = np.flatnonzero(chosen)
        return Rows.of(lives.size, lives.series[at], lives.count[at], *(age[at] / unit[at] for age in ages))

    return Likelihood(
        rows(exact, (time + upper) / 2),
        rows(~exact & (time > 0), time),
        rows(lives.entry > 0, lives.entry),
        rows(wide, time, upper),
    )


def _usable(lives: Lives) -> Lives:
    """In order of series, without lives never at risk. A failure at 0 came before the least age seen."""
    upper = np.where(lives.failed, np.maximum(lives.time_upper, lives.time), lives.time)
    at_once = lives.failed & (upper == 0)
    if at_once.any():
        ages = np.where(lives.time > 0, lives.time, np.where(upper > 0, upper, np.inf))
        least = min_by(lives.series, np.where(upper > lives.entry, ages, np.inf), lives.size)
        upper = np.where(at_once, np.where(np.isfinite(least), least, 1)[lives.series], upper)
    lives = replace(lives, time_upper=upper)
    if (upper <= lives.entry).any() or (np.diff(lives.series) < 0).any():
        at_risk = np.flatnonzero(upper > lives.entry)
        return lives.only(at_risk[np.argsort(lives.series[at_risk], kind="stable")])
    return lives
