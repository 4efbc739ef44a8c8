"""The negative binomial law of a count, with variance mean + dispersion * mean ** 2."""

from dataclasses import dataclass

import numpy as np
from scipy.special import betainc, gammaincinv, gammaln, xlogy

from estimators.arrays import Floats, Ints

LEAST_DISPERSION = 1e-7


@dataclass(frozen=True)
class Prediction:
    lo80: Floats
    hi80: Floats
    lo95: Floats
    hi95: Floats
    p_any: Floats


def log_chance(count: Floats, mean: Floats, dispersion: Floats) -> Floats:
    size = 1 / np.maximum(dispersion, LEAST_DISPERSION)
    ways = gammaln(count + size) - gammaln(size) - gammaln(count + 1)
    chance: Floats = ways - size * np.log1p(mean / size) + xlogy(count, mean / (mean + size))
    return chance


def predict(mean: Floats, dispersion: Floats) -> Prediction:
    """An interval holds the counts whose mid-p value lies inside it, so it does not over-cover on average."""
    mean, dispersion = np.maximum(mean, 1e-12), np.maximum(dispersion, LEAST_DISPERSION)
    lo80, hi80, lo95, hi95 = (_first_past(level, mean, dispersion) for level in (0.1, 0.9, 0.025, 0.975))
    p_any = -np.expm1(-np.log1p(mean * dispersion) / dispersion)
    return Prediction(lo80, np.maximum(hi80 - 1, lo80), lo95, np.maximum(hi95 - 1, lo95), p_any.round(11))


def _first_past(level: float, mean: Floats, dispersion: Floats) -> Floats:
    """The least count whose mid-p value reaches `level`, by steps from a gamma law's quantile."""

    def mid_p(at: Ints, count: Floats) -> Floats:
        below = betainc(1 / dispersion[at], count + 1, 1 / (1 + mean[at] * dispersion[at]))
        value: Floats = below - np.exp(log_chance(count, mean[at], dispersion[at])) / 2
        return value

    scale = 1 + mean * dispersion
    count: Floats = np.ceil(gammaincinv(mean / scale, level) * scale)
    rows = np.flatnonzero(count > 0)
    while len(rows := rows[mid_p(rows, count[rows] - 1) >= level]):
        count[rows] -= 1
        rows = rows[count[rows] > 0]
    rows = np.arange(len(mean))
    while len(rows := rows[mid_p(rows, count[rows]) < level]):
        count[rows] += 1
    return count
