"""Models whose rate is K·(N − faults mended): Jelinski-Moranda, Schick-Wolverton and Shooman."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq
from scipy.special import gammaln, xlogy

from estimators.arrays import Floats
from estimators.software.growth import NO_GROWTH, Growth, amounts, likelihood_interval
from estimators.status import NoEstimateError, demand, require


def jelinski_moranda(gaps: ArrayLike, quiet_time: float = 0.0) -> Growth:
    """`quiet_time` is the testing since the last failure."""
    return _by_gaps(_spans(gaps, quiet_time))


def schick_wolverton(gaps: ArrayLike, quiet_time: float = 0.0) -> Growth:
    spans = _spans(gaps, quiet_time)
    require(spans[:-1] > 0, "A gap", spans, "above 0 in this model")
    fit = _by_gaps(spans**2 / 2)
    value = fit.log_likelihood + float(np.log(spans[:-1]).sum())
    return replace(fit, log_likelihood=value, rising=True, quiet_time=quiet_time)


def shooman(mended: ArrayLike, run_times: ArrayLike, failures: ArrayLike) -> Growth:
    """Each run is of a version with so many faults mended in all."""
    before, times = amounts(mended, "The faults mended", whole=True), amounts(run_times, "A run's time")
    counts = amounts(failures, "A run's failures", whole=True)
    for name, each in (("The number of run times", times), ("The number of failure counts", counts)):
        demand(len(each) == len(before), name, len(each), f"that of the runs, {len(before)}")
    require(times > 0, "A run's time", times, "above 0")
    require(np.diff(before, prepend=0) >= 0, "The faults mended", before, "a running total, never falling")
    fit = _fit(before, times, counts)
    constant = float((xlogy(counts, times) - gammaln(counts + 1)).sum())
    return replace(fit, log_likelihood=fit.log_likelihood + constant)


def _spans(gaps: ArrayLike, quiet_time: float) -> Floats:
    return np.append(amounts(gaps, "A gap"), amounts(quiet_time, "The time since the last failure"))


def _by_gaps(exposure: Floats) -> Growth:
    mended = np.arange(len(exposure), dtype=np.float64)
    return _fit(mended, exposure, (mended < mended[-1]).astype(np.float64))


def _fit(mended: Floats, exposure: Floats, failures: Floats) -> Growth:
    count, found = float(failures.sum()), float(mended.max(initial=0))
    if count < 2 or exposure.sum() == 0:
        raise NoEstimateError("A model of growth needs at least 2 failures, and some time on test.")
    since = found - mended
    centre = float(since @ exposure / exposure.sum())
    behind, weight = since[failures > 0], failures[failures > 0]
    if weight @ (behind - centre) <= 1e-9 * count * centre:
        raise NoEstimateError(NO_GROWTH)

    def score(left: float) -> float:
        return float(weight @ ((centre - behind) / (left + behind))) * (left + centre)

    def rate(left: float) -> float:
        return count / float((left + since) @ exposure)

    def profile(left: float) -> float:
        return float(weight @ np.log(rate(left) * (left + behind))) - count

    if centre == 0:
        raise NoEstimateError("All the failures came at the very start, so the rate has no finite estimate.")
    # Fewer faults than were found cannot be, though the likelihood may rise that way.
    left = 0.0 if score(1e-12) <= 0 else float(np.exp(brentq(lambda x: score(np.exp(x)), -28, 60)))
    return Growth(found, left, likelihood_interval(profile, left), rate(left), profile(left))
