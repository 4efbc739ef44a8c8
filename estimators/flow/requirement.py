"""One-sided tests of a field record against a required MTBF or availability."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import fdtr, gammainc, gammaincc

LEAST_REPAIRS = 3
# A record that looks good may just have missed the rare long repairs, and then looks steady too.
_LEAST_VARIATION_TO_PASS = 2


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
    spread = np.asarray(variation, dtype=float)
    to_fail, to_pass = (count / np.fmax(spread, least) ** 2 for least in (1, _LEAST_VARIATION_TO_PASS))
    return Tails(1 - fdtr(2 * to_fail, 2 * count, ratio), fdtr(2 * to_pass, 2 * count, ratio))
