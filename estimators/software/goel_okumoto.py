"""The Poisson process with a·(1 − e^(−bt)) failures expected by t. Inside, time is a share of the test."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq, minimize_scalar
from scipy.special import exprel, gammaln, xlogy

from estimators.arrays import Floats
from estimators.software.growth import NO_GROWTH, Growth, amounts, likelihood_interval
from estimators.status import NoEstimateError, demand, require

_LEAST_DECAY, _MOST_DECAY = 1e-7, 600.0


def from_gaps(gaps: ArrayLike, quiet_time: float = 0.0) -> Growth:
    spans = amounts(gaps, "A gap")
    end = float(spans.sum() + amounts(quiet_time, "The time since the last failure").item())
    return _fit(spans.cumsum(), np.zeros(len(spans)), np.ones(len(spans)), end, 0.0)


def from_counts(counts: ArrayLike, lengths: ArrayLike = 1.0) -> Growth:
    """The failures of successive periods, of one length or each of its own."""
    found, spans = amounts(counts, "A count", whole=True), amounts(lengths, "A period's length")
    demand(len(spans) in (1, len(found)), "The number of lengths", len(spans), f"1 or {len(found)}")
    spans = np.broadcast_to(spans, found.shape)
    require((spans > 0) | (found == 0), "A period's length", spans, "above 0 where it has failures")
    constant = float((xlogy(found, spans) - gammaln(found + 1)).sum())
    return _fit(spans.cumsum() - spans, spans, found, float(spans.sum()), constant)


def _fit(starts: Floats, lengths: Floats, counts: Floats, end: float, constant: float) -> Growth:
    found = float(counts.sum())
    if found < 2 or end == 0:
        raise NoEstimateError("A model of growth needs at least 2 failures, and some time on test.")
    start, width = starts / end, lengths / end

    def score(decay: float) -> float:
        return float(counts @ (_mean_place(decay) - start - width * _mean_place(decay * width)))

    def log_likelihood(left: float, decay: float) -> float:
        shape = counts @ (np.log(exprel(-decay * width)) + decay * (1 - start))
        return float(found * math.log(left * decay / end) + shape - left * math.expm1(decay)) + constant

    def profile(left: float) -> float:
        bounds = (math.log(1e-12), math.log(_MOST_DECAY))
        return -float(minimize_scalar(lambda x: -log_likelihood(left, math.exp(x)), bounds=bounds).fun)

    if score(_LEAST_DECAY) <= 0:
        raise NoEstimateError(NO_GROWTH)
    if counts @ start == 0 or score(_MOST_DECAY) >= 0:
        raise NoEstimateError("All the failures came at the very start, so the rate has no finite estimate.")
    decay = float(brentq(score, _LEAST_DECAY, _MOST_DECAY))
    left = found / math.expm1(decay)
    return Growth(found, left, likelihood_interval(profile, left), decay / end, log_likelihood(left, decay))


def _mean_place(decay: ArrayLike) -> Floats:
    """The mean of a density that falls as e^(−decay·x) on 0 to 1."""
    u = np.asarray(decay, dtype=np.float64)
    large = np.maximum(u, 1e-3)
    return np.where(u < 1e-3, 0.5 - u / 12, 1 / large - 1 / np.expm1(large))
