"""One-sided tests of a field record against a required MTBF or availability."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import fdtr, gammainc, gammaincc

LEAST_REPAIRS = 3


@dataclass(frozen=True)
class Tails:
    """The chances of so bad a record, and of so good a one, from a series just on target. NaN if untested."""

    below: NDArray[np.float64]
    above: NDArray[np.float64]


def mtbf_tails(failures: ArrayLike, exposure: ArrayLike, target: ArrayLike) -> Tails:
    """On target, the count is Poisson with the mean exposure / target."""
    count = np.asarray(failures, dtype=float)
    mean = np.asarray(exposure, dtype=float) / np.asarray(target, dtype=float)
    mean = np.where(mean > 0, mean, np.nan)
    return Tails(np.where(count > 0, gammainc(np.maximum(count, 1), mean), 1), gammaincc(count + 1, mean))


def availability_tails(
    failures: ArrayLike, availability: ArrayLike, target: ArrayLike, variation: ArrayLike
) -> Tails:
    """With exponential times, downtime / uptime over its true value is F(2r, 2r).

    Repairs whose coefficient of `variation` is above 1 count as fewer, by its square.
    """
    count = np.asarray(failures, dtype=float)
    count = np.where(count >= LEAST_REPAIRS, count, np.nan)
    up, required = np.asarray(availability, dtype=float), np.asarray(target, dtype=float)
    ratio = (1 - up) / np.maximum(up, 1e-12) * required / (1 - required)
    repairs = count / np.fmax(np.asarray(variation, dtype=float) ** 2, 1)
    # The test of a pass allows for the failure that was about to come, as the MTBF's lower limit does.
    return Tails(
        1 - fdtr(2 * repairs, 2 * count, ratio), fdtr(2 * repairs, 2 * count, ratio * (1 + 1 / count))
    )
