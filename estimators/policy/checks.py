"""The period of checks for failures that stay hidden until the next check."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import betaincinv

from estimators.arrays import Floats, ratio

_NEWTON_STEPS = 40


def idle_share(period: ArrayLike, check: ArrayLike, rate: ArrayLike) -> Floats:
    """[t_check + T − (1 − e^(−λT))/λ] / (T + t_check): the share of time in a check or failed unseen."""
    period, rate = np.asarray(period, np.float64), np.asarray(rate, np.float64)
    sound = np.where(rate > 0, ratio(-np.expm1(-rate * period), rate), period)
    return 1 - ratio(sound, period + np.asarray(check))


def check_period(check: ArrayLike, rate: ArrayLike) -> Floats:
    """The T of least idle share, the root of e^(λT) = 1 + λ·(T + t_check); infinite where nothing fails."""
    load = np.maximum(np.asarray(check, np.float64) * np.asarray(rate), 1e-300)
    root = np.minimum(np.sqrt(2 * load), 1 + 2 * np.log1p(load))
    for _ in range(_NEWTON_STEPS):
        root = root - (np.expm1(root) - root - load) / np.expm1(root)
    return ratio(root, rate, np.inf)


def hidden_rate(found: float, checks: float, period: float) -> Floats:
    """λ and its exact 95% limits, from the checks that found a fault: their share is 1 − e^(−λT)."""
    lo = betaincinv(found, checks - found + 1, 0.025) if found > 0 else 0
    hi = betaincinv(found + 1, checks - found, 0.975) if found < checks else 1
    rates: Floats = -np.log1p(-np.minimum(np.array([found / checks, lo, hi]), 1 - 0.01 / checks)) / period
    return rates
