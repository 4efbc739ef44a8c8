"""A constant failure rate, with the exact interval of a Poisson count."""

from dataclasses import dataclass

import numpy as np
from scipy.special import gammaincinv

from estimators.arrays import Floats, Ints, ratio


@dataclass(frozen=True)
class Estimate:
    """A value with its two-sided 95% interval; NaN where one does not exist."""

    value: Floats
    lo: Floats
    hi: Floats


def failure_rate(failures: Ints | Floats, exposure: Floats) -> Estimate:
    """ω = failures / exposure, between χ²(0.025; 2r) / 2T and χ²(0.975; 2r + 2) / 2T."""
    counts, position = np.unique(np.asarray(failures, np.float64), return_inverse=True)
    fewest = np.where(counts > 0, gammaincinv(counts, 0.025), 0)[position]
    most = gammaincinv(counts + 1, 0.975)[position]
    return Estimate(ratio(failures, exposure), ratio(fewest, exposure), ratio(most, exposure))


def mean_time_between_failures(failures: Ints, exposure: Floats) -> Estimate:
    """With no failures only the lower bound exists."""
    rate = failure_rate(failures, exposure)
    return Estimate(ratio(1, rate.value), ratio(1, rate.hi), ratio(1, rate.lo))
