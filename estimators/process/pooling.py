"""Gamma-Poisson pooling: thin counts borrow strength from their group."""

from dataclasses import dataclass

import numpy as np
from scipy.special import digamma, gammaincinv, gammaln, xlogy

from estimators.arrays import Floats, Ints, ratio, sum_by
from estimators.status import require

# The members' relative variance v, on a grid that is fine near 0. Beforehand v / (1 + v) is uniform.
_QUANTILES = (np.arange(48) + 0.5) / 48
VARIANCES = (_QUANTILES / (1 - _QUANTILES)) ** 2
LOG_PRIOR = np.log(_QUANTILES / (1 - _QUANTILES) ** 3 / (1 + VARIANCES) ** 2)
LEVEL_STEPS = 8


@dataclass(frozen=True)
class Pooled:
    """By member, in failures per unit of the offset; NaN in a group with no failures.

    `rate` is the mean of a gamma law of this `shape`, so counts ahead are negative binomial.
    `weight` is how far the member's own record, rather than `group_rate`, decides it.
    """

    rate: Floats
    lo: Floats
    hi: Floats
    shape: Floats
    weight: Floats
    group_rate: Floats


def pool(group: Ints, counts: Ints | Floats, offset: Floats, groups: int) -> Pooled:
    """countᵢ ~ Poisson(rateᵢ·offsetᵢ), with the rates of a group gamma distributed.

    The offset is exposure or any expected count; a member with none takes its group's law. The group's
    variation is averaged over, since its best value is often 0 and would leave intervals far too narrow.
    """
    for name, values in {"counts": counts, "offset": offset}.items():
        require(np.isfinite(values) & (values >= 0), name, values, "finite and not negative")
    failures = np.where(offset > 0, counts, 0).astype(np.float64)
    total = sum_by(group, failures, groups)
    level = np.where(total > 0, ratio(total, sum_by(group, offset, groups)), np.nan)
    heights, moments = [], []
    for variance, prior in zip(VARIANCES, LOG_PRIOR, strict=True):
        for _ in range(LEVEL_STEPS):
            due = level[group] * offset
            trust = 1 / (1 + variance * due)
            information = sum_by(group, due * trust, groups)
            level = level * ratio(sum_by(group, failures * trust, groups), information)
        k, mean = 1 / variance, level[group]
        terms = (
            gammaln(k + failures)
            - gammaln(k)
            + xlogy(failures, variance * due)
            + (k + failures) * np.log(trust)
        )
        heights.append(prior + sum_by(group, terms, groups) + np.log(ratio(1, information)) / 2)
        rate = mean * (1 + variance * failures) * trust
        doubt = rate**2 / (k + failures) + ratio((rate * trust) ** 2, information[group])
        log = digamma(rate**2 / doubt) + np.log(doubt / rate)
        moments.append([rate, rate**2 + doubt, log, 1 - trust, mean])

    chances = np.exp(np.array(heights) - np.max(heights, axis=0))
    chances /= chances.sum(0)
    rate, square, log, weight, mean = np.einsum("vm,vkm->km", chances[:, group], np.array(moments))
    shape = ratio(rate**2, square - rate**2)
    # The average has a longer low tail than that law; the one with its mean log (Thom's formula) follows it.
    gap = np.log(rate) - log
    low_shape = np.minimum(ratio(1 + np.sqrt(1 + 4 * gap / 3), 4 * gap), shape)
    lo, hi = (gammaincinv(s, tail) * rate / s for s, tail in ((low_shape, 0.025), (shape, 0.975)))
    return Pooled(rate, lo, hi, shape, weight, mean)
